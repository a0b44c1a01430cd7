#include "stock.h"

static inline int percent(int value, int share) { return value / 100 * share; }

int stock::discount(int price) { return percent(price, 90) + 1; }

static __attribute__((noinline)) int weigh(int value, int scale)
{
	struct Local {
		static __attribute__((noinline)) int twice(int value) { return 2 * value + std::rand(); }
	};
	return Local::twice(value) * scale + percent(value, scale);
}

static int opening_stock = std::rand();

int main(int argc, char **argv)
{
	stock::Shelf shelf(argc + opening_stock);
	shelf.order();
	if (checksum(argv[0]) == 7)
		stock::fail("unlucky");
	auto report = [&](int limit) __attribute__((noinline)) { return stock::clamp(shelf.total(), limit); };
	return report(argc) + weigh(argc, 3);
}
