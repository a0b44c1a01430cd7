static int in_a;
int exported;
static int *helper_a(void) { return &in_a; }
int main(void) { return *helper_a() + exported; }
