package options

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
)

const (
	// maxFiles ends a file that names itself.
	maxFiles = 2000
	// maxBytes bounds all the files together, since one may be a device without end.
	maxBytes = 64 << 20
)

// ExpandFiles replaces each argument @FILE by the words in that file, which may name further
// files. If the file cannot be opened, the argument stays.
func ExpandFiles(arguments []string) (expanded []string, err error) {
	files, room := 0, maxBytes
	pending := slices.Clone(arguments)
	slices.Reverse(pending)
	for len(pending) > 0 {
		argument := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		text, isFile, err := readNamedFile(argument, room+1)
		if !isFile {
			expanded = append(expanded, argument)
			continue
		}
		if files, room = files+1, room-len(text); files > maxFiles || room < 0 {
			err = errors.New("files of options are too long or nested too deeply")
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", argument, err)
		}
		words := splitWords(strings.TrimPrefix(text, "\ufeff"))
		slices.Reverse(words)
		pending = append(pending, words...)
	}
	return expanded, nil
}

func readNamedFile(argument string, limit int) (text string, isFile bool, err error) {
	path, marked := strings.CutPrefix(argument, "@")
	if !marked {
		return "", false, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return "", false, nil
	}
	contents, err := io.ReadAll(io.LimitReader(file, int64(limit)))
	return string(contents), true, errors.Join(err, file.Close())
}

// splitWords splits at white space outside quotes. A backslash protects any character, in quotes too.
func splitWords(text string) (words []string) {
	var word []byte
	var quote byte
	inWord := false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			if i++; i < len(text) {
				word = append(word, text[i])
			}
		case quote != 0 && c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case quote == 0 && strings.IndexByte(" \t\n\v\f\r", c) >= 0:
			if inWord {
				words = append(words, string(word))
			}
			word, inWord = word[:0], false
			continue
		default:
			word = append(word, c)
		}
		inWord = true
	}
	if inWord {
		words = append(words, string(word))
	}
	return words
}
