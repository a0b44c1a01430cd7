static inline int mix(int sum, char next)
{
	return sum * 31 + next;
}

int checksum(const char *text)
{
	int sum = mix(7, *text);
	while (*text)
		sum = mix(sum, *text++);
	return sum;
}
