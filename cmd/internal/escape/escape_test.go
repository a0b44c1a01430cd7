package escape

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryByteInEveryPlace(t *testing.T) {
	for length := range 18 {
		for at := range length + 1 {
			for b := range 256 {
				before, after := strings.Repeat("~", at), strings.Repeat(" ", length-at)
				want := string([]byte{byte(b)})
				if b < 0x20 || 0x7f <= b && b <= 0x9f {
					want = fmt.Sprintf(`\x%02x`, b)
				}
				require.Equal(t, before+want+after, Text(before+string([]byte{byte(b)})+after))
			}
		}
	}
}

func TestOnlyControlsOfUnicodeAreEscaped(t *testing.T) {
	assert.Equal(t, `Ā日本\xc2\x9b\xe2\x80\xae`, Text("Ā日本\u009b\u202e"))
}

func TestJSONReadsBackAndHoldsNoControls(t *testing.T) {
	encoded := AppendJSON(nil, "a\"\\\n\x1b\x7f\u009b日\xe9")
	assert.Equal(t, `"a\"\\\u000a\u001b\u007f\u009b日`+"\ufffd\"", string(encoded))
	var decoded string
	require.NoError(t, json.Unmarshal(encoded, &decoded))
	assert.Equal(t, "a\"\\\n\x1b\x7f\u009b日\ufffd", decoded)
}
