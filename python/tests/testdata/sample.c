/* The tests name these lines by number. */
int counter = 7;
__attribute__((used)) static int hidden_total[4] = {1};

static inline __attribute__((always_inline)) int square(int x) { return x * x; }
static inline __attribute__((always_inline)) int area(int side) { return square(side) + 1; }

int volume(int side)
{
	return area(side) * counter;
}

__attribute__((weak)) int optional(void) { return 3; }
