static int only_data;
int *address_of_data(void) { return &only_data; }
