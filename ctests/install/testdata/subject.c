/* What the clients look up: area begins with the code of square. The tests name these lines by number. */
static int square(int x) { return x * x; }
int area(int side) { return square(side) + 1; }
