/* Each call_ function is one jump to a stub. */
void first(void), second(void), taken(void);

void call_first(void) { first(); }
void call_second(void) { second(); }
void call_taken(void) { taken(); }
void *address_of_taken(void) { return (void *)taken; }

__asm__(".section .init,\"ax\"\n.globl _init\n.type _init,%function\n_init: nop\n.text");
