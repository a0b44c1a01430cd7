package srcfile

import "strings"

// joinPath appends the pieces of a path. It removes no "." or "..", but where a build has mapped
// its directory to "." or below, and so put that before a later piece too, it is not said twice.
func joinPath(path []byte, pieces [3]string) []byte {
	for _, piece := range pieces {
		if piece == "" {
			continue
		}
		if piece[0] == '/' || len(path) > 0 && piece[0] == '.' && path[0] == '.' && repeatsPrefix(string(path), piece) {
			path = path[:0]
		}
		if len(path) > 0 && path[len(path)-1] != '/' {
			path = append(path, '/')
		}
		path = append(path, piece...)
	}
	return path
}

func repeatsPrefix(prefix, piece string) bool {
	rest, repeats := strings.CutPrefix(piece, prefix)
	return repeats && (rest == "" || rest[0] == '/') && (prefix == "." || strings.HasPrefix(prefix, "./"))
}
