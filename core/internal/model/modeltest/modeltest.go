// Package modeltest asks a format reader everything, for fuzz targets that run with no recover.
package modeltest

import (
	"testing"

	"libstuwx/core/internal/model"
)

// ReadUnits decodes every unit, and checks that the indexes in what comes back can be trusted.
func ReadUnits(t *testing.T, groups []model.UnitGroup) {
	for _, group := range groups {
		entries, _ := group()
		for _, entry := range entries {
			readLines(t, entry.Unit)
			readScopes(t, entry.Unit)
		}
	}
}

func readLines(t *testing.T, u model.Unit) {
	var lines model.Lines
	_ = u.ReadLines(&lines)
	for _, s := range lines.Sequences {
		if s.First < 0 || s.First >= s.Limit || s.Limit > len(lines.Rows) {
			t.Fatalf("sequence %+v of %d rows", s, len(lines.Rows))
		}
	}
	if sharer, ok := u.(model.FileSharer); ok {
		sharer.FileList()
	}
	files, _ := u.FileCount()
	for index := range files + 1 {
		_, _ = u.File(index)
	}
}

func readScopes(t *testing.T, u model.Unit) {
	var procedures model.Scopes
	_ = u.ReadProcedures(&procedures)
	checkScopes(t, u, procedures)
	for _, procedure := range procedures.Scopes {
		if described, _ := u.Describe(procedure.Ref); described.FileUnit != nil {
			_, _ = described.FileUnit.File(described.File)
		}
		var calls model.Scopes
		_ = u.ReadInlines(procedure.Ref, &calls)
		checkScopes(t, u, calls)
		for i, call := range calls.Scopes {
			if call.Parent < -1 || int(call.Parent) >= i {
				t.Fatalf("call %d has parent %d", i, call.Parent)
			}
		}
	}
}

func checkScopes(t *testing.T, u model.Unit, scopes model.Scopes) {
	for _, r := range scopes.Ranges {
		if r.Scope < 0 || int(r.Scope) >= len(scopes.Scopes) {
			t.Fatalf("range %+v of %d scopes", r, len(scopes.Scopes))
		}
	}
	for _, scope := range scopes.Scopes {
		_, _ = u.Name(scope.Ref)
		if qualifier, ok := u.(model.Qualifier); ok {
			_, _ = qualifier.Qualifiers(scope.Ref)
		}
	}
}
