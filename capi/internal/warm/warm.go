// Package warm searches, in C, the tables that Go has built, since crossing into Go costs as much as
// a lookup does. It decides nothing: every rule was applied as the tables were built, and anything
// but a plain hit is left to Go. A property test holds the two equal.
package warm

// #cgo CFLAGS: -Wall -Wextra -Werror -Wno-unused-parameter
import "C"
