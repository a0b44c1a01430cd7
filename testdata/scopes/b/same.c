static int in_b;
static int *helper_b(void) { return &in_b; }
int other(void) { return *helper_b(); }
