/* Clang makes one call of the two, which then belongs to neither line. */
void report(int);

int merged(int value)
{
	if (value > 3)
		report(value * 5);
	else
		report(value + 9);
	return 0;
}
