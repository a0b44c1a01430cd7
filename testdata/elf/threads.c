/* The location of a thread's variable takes a relocation that no lookup needs. */
__thread int counter;

int count(void) { return ++counter; }
