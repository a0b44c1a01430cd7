long table[4] = {1};
const char greeting[16] = "hello";
char zeros[64];

int start(int i) { return table[i] + zeros[i] + greeting[i]; }
