/* A unit without code. In firmware it comes first, as a table of vectors does. */
__attribute__((section(".vectors"))) const int vectors[16] = {1};
