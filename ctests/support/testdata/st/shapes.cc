// Mangled names.
namespace geometry {
struct Box {
	int area(int width, char unit) const;
};
int Box::area(int width, char unit) const { return width * unit; }

template <class T> T larger(T a, T b) { return a > b ? a : b; }
template long larger<long>(long, long);
}
