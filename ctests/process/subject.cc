// A C++ process whose threads wait inside templates, a destructor and a handler of an exception.
#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <cstdio>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace shop {

std::mutex mutex;
std::condition_variable never, arrival;
int waiting;

template <typename T> struct Queue {
	__attribute__((noinline)) T take(int)
	{
		std::unique_lock<std::mutex> lock(mutex);
		waiting++;
		arrival.notify_one();
		never.wait(lock, [] { return waiting < 0; });
		return T();
	}
};

struct Guard {
	~Guard() { Queue<long>().take(1); }
};

void sort()
{
	std::vector<int> numbers{3, 1, 2};
	std::sort(numbers.begin(), numbers.end(), [](int a, int b) { return a + Queue<int>().take(2) < b; });
}

void unwind()
{
	try {
		Guard guard;
		throw 1;
	} catch (int) {
	}
}

} // namespace shop

int main()
{
	prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
	std::thread sorter(shop::sort), unwinder{std::function<void()>(shop::unwind)};
	{
		std::unique_lock<std::mutex> lock(shop::mutex);
		shop::arrival.wait(lock, [] { return shop::waiting == 2; });
	}
	std::puts("ready");
	std::fflush(stdout);
	sorter.join();
	unwinder.join();
}
