/* A procedure whose lines are in a header. */
#line 50
static inline int in_header(int x) {
	return x + 5;
}
