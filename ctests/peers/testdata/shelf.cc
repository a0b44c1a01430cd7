#include <cstdio>

#include "stock.h"

namespace {

struct Ledger {
	int sum;
	__attribute__((noinline)) void add(const stock::Item &item) { sum += stock::clamp(item.worth(), 5000); }
};

} // namespace

int never_called(int value)
{
	asm volatile(".skip 0x2000");
	return stock::discount(value) + 1;
}

namespace stock {

Shelf::Shelf(int size) : items(new Item[size]), size(size)
{
	for (int i = 0; i < size; i++) {
		items[i].price = discount(std::rand());
		items[i].count = i;
	}
}

Shelf::~Shelf() { delete[] items; }

int Shelf::total() const
{
	Ledger ledger = {0};
	std::for_each(items, items + size, [&ledger](const Item &item) { ledger.add(item); });
	if (ledger.sum < 0)
		fail("overflow");
	return ledger.sum;
}

void Shelf::order()
{
	std::sort(items, items + size, [](const Item &a, const Item &b) { return a.worth() < b.worth(); });
}

void fail(const char *why)
{
	std::puts(why);
	std::abort();
}

} // namespace stock
