/* Built with functions far apart. The empty one has no code, and so shares its address. */
volatile int sink;

void exported(void) { sink = 1; }

__attribute__((aligned(64))) void empty(void) { __builtin_unreachable(); }

static __attribute__((used)) void hidden(void) { sink = 2; }

void last(void) { sink = 3; }
