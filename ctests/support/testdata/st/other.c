/* Defines what sample.c leaves undefined, and with that file makes a program. */
#line 10
int other_value(void) {
	return 42;
}

#line 20
int main(void) {
	return 0;
}
