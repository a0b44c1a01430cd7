package boundary

import "libstuwx/internal/target"

// Threads holds the tokens that libst hands out for the threads of other processes, and libuwx walks.
var Threads Registry[target.Thread]
