package core_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestHPTablesAnswerForEachSlot(t *testing.T) {
	eachBuilt(t, "hp64.o hp32.o", func(t *testing.T, f elfFixture) {
		for name, places := range map[string][]string{
			"first":  {"hp.c:10", "hp.c:12", "hp.c:11", "hp.h:500", "hp.h:500", "hp.c:12"},
			"second": {"hp.c:30", "hp.c:30", "hp.c:30"},
			"third":  {"hp.c:40", "hp.c:40", "hp.c:40"},
		} {
			for i, place := range places {
				address := f.at(name) + uint64(i/3*16+i%3)
				assert.Equal(t, "/src/"+place, f.placeAt(address), "slot %d of %s", i, name)
				assert.Equal(t, name, f.procAt(address))
			}
		}
	})
}
