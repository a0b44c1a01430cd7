/* Thirty-two different functions, each with locals and saved registers, that call one another. */
void descend(void (*at_bottom)(void));

/* Thirty-two frames of one function with the shortest of rules: glibc's best case. */
void recurse(void (*at_bottom)(void));

static volatile long seed;

#define FUNCTION(name, callee)                                          \
	static __attribute__((noinline)) void name(void (*at_bottom)(void)) \
	{                                                               \
		volatile long locals[4 + __COUNTER__];                  \
		long first = seed, second = seed, third = seed;         \
		locals[0] = first;                                      \
		callee(at_bottom);                                      \
		seed = first + second + third + locals[0];              \
	}
#define TWO(name, callee) FUNCTION(name##a, callee) FUNCTION(name, name##a)
#define FOUR(name, callee) TWO(name##b, callee) TWO(name, name##b)
#define EIGHT(name, callee) FOUR(name##c, callee) FOUR(name, name##c)
#define SIXTEEN(name, callee) EIGHT(name##d, callee) EIGHT(name, name##d)
#define CALL(function) function()

SIXTEEN(lower, CALL)
SIXTEEN(upper, lower)

void descend(void (*at_bottom)(void)) { upper(at_bottom); }

static __attribute__((noinline)) void recurse_by(int depth, void (*at_bottom)(void))
{
	depth ? recurse_by(depth - 1, at_bottom) : at_bottom();
	seed = 0;
}

void recurse(void (*at_bottom)(void)) { recurse_by(31, at_bottom); }
