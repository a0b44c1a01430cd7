// A C++20 program whose functions have names of many kinds.
#include <algorithm>
#include <chrono>
#include <compare>
#include <concepts>
#include <coroutine>
#include <functional>
#include <future>
#include <map>
#include <memory>
#include <optional>
#include <ranges>
#include <span>
#include <string>
#include <tuple>
#include <variant>
#include <vector>

namespace shapes {
struct Point {
    int x, y;
    auto operator<=>(const Point &) const = default;
    explicit operator bool() const && noexcept { return x || y; }
    template <std::floating_point T> operator T() const { return T(x); }
};

template <Point origin, auto... more> int shifted() { return origin.x + sizeof...(more); }
template <std::integral T> T twice(T value) { return 2 * value; }
template <class T> requires(sizeof(T) > 1) auto widen(T value) -> decltype(value + 1L) { return value; }
template <class... T> auto sum(T... values) -> decltype((values + ...)) { return (values + ...); }
template <class T, std::size_t n> T first(T (&values)[n], int Point::*, void (*)() noexcept) { return values[0]; }
template <template <class...> class Box> Box<char8_t> boxed() { return {}; }
long double operator""_km(long double length) { return length; }
[[gnu::abi_tag("wide")]] __int128 tagged(std::nullptr_t, ...) { return 0; }
[[gnu::target_clones("default", "sse4.2")]] int cloned(int value) { return value + 1; }
} // namespace shapes

namespace {
template <class T> struct Task {
    struct promise_type {
        Task get_return_object() { return {}; }
        std::suspend_never initial_suspend() { return {}; }
        std::suspend_never final_suspend() noexcept { return {}; }
        std::suspend_never yield_value(T) { return {}; }
        void return_void() {}
        void unhandled_exception() {}
    };
    std::suspend_never operator co_await() { return {}; }
};

Task<int> count(int from) { co_yield from; }
template <class T> Task<T> relay(T value) { co_await count(1); co_yield value; }
template <class... T> struct Overloaded : T... { using T::operator()...; };
template <class... T> Overloaded(T...) -> Overloaded<T...>;

struct Left { virtual ~Left() = default; virtual Left *self() { return this; } };
struct Right { Right(int) {} virtual ~Right() = default; virtual Right *self() { return this; } };
struct Both : Left, virtual Right { using Right::Right; Both *self() override { return this; } };
struct { int get() { return 1; } } unnamed;
thread_local std::string perThread = "x";
} // namespace

int main(int argc, char **argv) {
    using namespace shapes;
    std::vector<Point> points(argc);
    std::ranges::sort(points, {}, &Point::y);
    std::stable_sort(points.begin(), points.end());
    int total = shifted<Point{1, 2}, 'a', true, nullptr>() + twice(argc) + widen(argc) + sum(1, 2L, 'c') + 1.0_km;
    for (int x : points | std::views::filter([](auto &p) { return p.x > 0; }) | std::views::transform(&Point::x) | std::views::reverse | std::views::take(3))
        total += x;
    std::map<std::string, std::variant<int, std::string, std::optional<Point>>> table;
    for (std::string_view word : std::span(argv, argc))
        std::visit(Overloaded{[&](int n) { total += n; }, []<class T>(const T &) {}}, table[std::string(word)]);
    std::function<int(int)> bound = std::bind_front([](auto... n) mutable { return sum(n...); }, 1);
    auto later = std::async([&] { return std::apply(bound, std::tuple(2)); });
    later.wait_for(std::chrono::seconds(1));
    relay(std::make_shared<Both>(1));
    [&]() -> Task<int> { co_yield total; }();
    int values[2] = {};
    return first(values, &Point::x, nullptr) + boxed<std::vector>().size() + bool(Point{}) + double(points[0]) + unnamed.get() + perThread.size() + cloned(1);
}
