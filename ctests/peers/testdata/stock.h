// A small program with what trips symbolizers: nested inlining, lambdas, templates that both
// files instantiate, local functions, cold parts and code that the linker discards.
#include <algorithm>
#include <cstdlib>

namespace stock {

struct Item {
	int price, count;
	Item() : price(0), count(0) {}
	int worth() const { return price * count; }
};

template <typename T> __attribute__((noinline)) T clamp(T value, T limit)
{
	if (value > limit)
		return limit;
	return value < 0 ? -value : value;
}

class Shelf {
public:
	explicit Shelf(int size);
	virtual ~Shelf();
	virtual int total() const;
	void order();

private:
	Item *items;
	int size;
};

[[noreturn]] __attribute__((cold)) void fail(const char *why);
int discount(int price);

} // namespace stock

extern "C" int checksum(const char *text);
