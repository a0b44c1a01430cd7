// Cdecls prints, as JSON, the types and variables that a C compiler has described in the DWARF of an ELF file.
// With it tools/declarations.py leaves the parsing of the headers to the compiler.
package main

import (
	"debug/dwarf"
	"debug/elf"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"strings"
)

type declaration struct {
	Kind        string   `json:"kind"` // Typedef, StructType, EnumerationType or Variable
	Name        string   `json:"name"`
	File        string   `json:"file"`
	Line        int64    `json:"line"`
	Size        int64    `json:"size"`
	Type        any      `json:"type"`
	Members     []member `json:"members"`
	Enumerators []string `json:"enumerators"`
}

type member struct {
	Name     string `json:"name"`
	Type     any    `json:"type"`
	Length   int64  `json:"length"`
	Bits     int64  `json:"bits"`
	FirstBit int64  `json:"first_bit"`
}

// A signature stands for a pointer to a function.
type signature struct {
	Result     any   `json:"result"`
	Parameters []any `json:"parameters"`
}

// gcc's names of the types that Clang, and people, spell otherwise.
var usualSpelling = map[string]string{
	"long int": "long", "long unsigned int": "unsigned long", "short int": "short", "short unsigned int": "unsigned short",
	"long long int": "long long", "long long unsigned int": "unsigned long long",
}

// spell gives a signature or a string.
func spell(kind dwarf.Type) any {
	switch kind := kind.(type) {
	case *dwarf.PtrType:
		if function, ok := kind.Type.(*dwarf.FuncType); ok {
			parameters := []any{}
			for _, parameter := range function.ParamType {
				parameters = append(parameters, spell(parameter))
			}
			return signature{spell(function.ReturnType), parameters}
		}
		return strings.ReplaceAll(fmt.Sprint(spell(kind.Type), " *"), "* *", "**")
	case *dwarf.QualType:
		if _, ok := kind.Type.(*dwarf.PtrType); ok {
			return fmt.Sprint(spell(kind.Type), kind.Qual)
		}
		return fmt.Sprint(kind.Qual, " ", spell(kind.Type))
	case *dwarf.EnumType:
		return "enum"
	}
	if usual, ok := usualSpelling[kind.String()]; ok {
		return usual
	}
	return kind.String()
}

func membersOf(structure *dwarf.StructType) (members []member) {
	for _, field := range structure.Field {
		each := member{Name: field.Name, Type: spell(field.Type), Bits: field.BitSize, FirstBit: 8*field.ByteOffset + field.DataBitOffset}
		if field.ByteSize != 0 { // the older form, which counts from the top of a little-endian word
			each.FirstBit += 8*field.ByteSize - field.BitOffset - field.BitSize
		}
		if array, ok := field.Type.(*dwarf.ArrayType); ok {
			each.Type, each.Length = spell(array.Type), array.Count
		}
		members = append(members, each)
	}
	return members
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func describe(data *dwarf.Data, entry *dwarf.Entry) declaration {
	described := declaration{Kind: entry.Tag.String()}
	described.Name, _ = entry.Val(dwarf.AttrName).(string)
	described.Line, _ = entry.Val(dwarf.AttrDeclLine).(int64)
	offset, refers := entry.Val(dwarf.AttrType).(dwarf.Offset)
	if !refers || entry.Tag == dwarf.TagEnumerationType {
		offset = entry.Offset
	}
	kind := must(data.Type(offset))
	described.Type, described.Size = spell(kind), kind.Size()
	switch entry.Tag {
	case dwarf.TagStructType:
		described.Members = membersOf(kind.(*dwarf.StructType))
	case dwarf.TagEnumerationType:
		for _, enumerator := range kind.(*dwarf.EnumType).Val {
			described.Enumerators = append(described.Enumerators, enumerator.Name)
		}
	}
	return described
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: cdecls FILE")
	}
	data := must(must(elf.Open(os.Args[1])).DWARF())
	reader := data.Reader()
	files := must(data.LineReader(must(reader.Next()))).Files()
	var declarations []declaration
	for entry := must(reader.Next()); entry != nil && entry.Tag != 0; entry = must(reader.Next()) {
		reader.SkipChildren()
		file, located := entry.Val(dwarf.AttrDeclFile).(int64)
		if located && entry.Tag != dwarf.TagSubprogram && entry.Val(dwarf.AttrDeclaration) == nil {
			described := describe(data, entry)
			described.File = files[file].Name
			declarations = append(declarations, described)
		}
	}
	must(os.Stdout.Write(must(json.Marshal(declarations))))
}
