volatile int sink;

int original(void) { return sink + 1; }
extern int weak_alias(void) __attribute__((weak, alias("original")));
extern int __reserved_alias(void) __attribute__((alias("original")));

static int behind(void) { return sink + 2; }
extern int facade(void) __attribute__((alias("behind")));

int api_old(void) { return sink + 3; }
int api_new(void) { return sink + 4; }
__asm__(".symver api_old, api@V1\n.symver api_new, api@@V2");

static int (*resolver(void))(void) { return api_new; }
int chosen(void) __attribute__((ifunc("resolver")));
