//go:build !go1.26 || go1.28

package guest

// #ifndef LIBST_ALLOW_UNTESTED_GO
// #error "libst relies on the insides of Go 1.26 and 1.27. To try this release anyway: make CPPFLAGS=-DLIBST_ALLOW_UNTESTED_GO test-guest"
// #endif
import "C"
