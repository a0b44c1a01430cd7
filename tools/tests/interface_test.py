"""The header parser misses nothing, libst.raw is in step with it, and the ABI check tells change from growth."""

import ctypes
import keyword
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import abi
import declarations
import headers
import raw_module

ROOT = headers.INCLUDE.parent
LIBRARY = str(Path(os.environ.get("BUILD", "build")).resolve() / "lib/libstuwx.so.1")
FACTS = abi.describe(LIBRARY)


class Parser(unittest.TestCase):
    def test_functions_are_the_exported_ones(self):
        exported = subprocess.check_output(["nm", "-D", "--defined-only", "-j", LIBRARY], text=True).split()
        self.assertCountEqual([each.name for header in headers.read_all() for each in header.functions], exported)

    def declared_in(self, code):
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "x.h").write_text(f"/* Title. */\n{code}\n")
            return declarations.read_all(Path(scratch))[0]

    def test_the_compiler_decides(self):
        declared = self.declared_in("""
#if 2 > 1
#define TAKEN (1 << 4)
#else
#define PASSED_OVER 1
#endif
typedef enum { FIRST = -2, SECOND } order;
struct bits { long int wide; unsigned low : 3, high : 9; char name[TAKEN]; };
/* == Family == */
/* Comment. */
long unsigned call(struct bits const *, int (*)(char **));""")
        self.assertEqual(declared.constants, {"TAKEN": 16, "FIRST": -2, "SECOND": -1})
        self.assertEqual(list(abi.struct_facts(declared.types[1])), [
            ("struct bits", "32 bytes"), ("struct bits member wide", "long at 0"),
            ("struct bits member low", "unsigned int, 3 bits at bit 64"),
            ("struct bits member high", "unsigned int, 9 bits at bit 67"),
            ("struct bits member name", "char[16] at 10")])
        self.assertEqual(str(declared.functions["call"]), "unsigned long (const struct bits *, int (char **))")

    def test_what_it_cannot_read_is_an_error(self):
        for code in ("int undocumented(void);", "extern int variable;"):
            with self.assertRaises(ValueError):
                headers.parse("x.h", f"/* Title. */\n/* == Family == */\n{code}\n")
        with self.assertRaises(ValueError):
            self.declared_in("typedef union { int a; } either;")


class RawModule(unittest.TestCase):
    def test_is_up_to_date(self):
        self.assertTrue((ROOT / "python/libst/raw.py").read_text() == raw_module.source(), "run make interface")

    def test_agrees_with_the_compiler(self):
        ctypes.CDLL(LIBRARY)
        sys.path.insert(0, str(ROOT / "python"))
        from libst import raw
        for subject, fact in FACTS.items():
            match subject.split():
                case ["constant", expression] if not keyword.iskeyword(expression):
                    self.assertEqual(eval(expression, vars(raw)), int(fact), subject)
                case ["struct", name]:
                    self.assertEqual(ctypes.sizeof(getattr(raw, name)), int(fact.split()[-2]), subject)
                case ["struct", name, "member", member] if "bits" not in fact:
                    self.assertEqual(getattr(getattr(raw, name), member).offset, int(fact.split()[-1]), subject)


class AbiCheck(unittest.TestCase):
    def breaches_after(self, header, old, new):
        with tempfile.TemporaryDirectory() as scratch:
            include = Path(shutil.copytree(headers.INCLUDE, f"{scratch}/include"))
            text = (include / header).read_text()
            self.assertIn(old, text)
            (include / header).write_text(text.replace(old, new, 1))
            return [breach.split(":")[0] for breach in abi.breaches(FACTS, abi.describe(LIBRARY, include))]

    def test_changes_fail(self):
        for header, old, new, subjects in [
            ("stamp.h", "0x030D", "0x030C", ["constant OBJ_STAMP"]),
            ("stamp.h", "OBJ_STAMP", "OBJECT_STAMP", ["constant OBJ_STAMP"]),
            ("uwx.h", "int nslots);", "long nslots);", ["function uwx_add_to_bsp"]),
            ("uwx.h", "uwx_set_nofr(struct", "uwx_unexported(struct", ["function uwx_set_nofr"]),
            ("uwx.h", "void *alloc_parm;", "void *alloc_parm; int more;", ["struct uwx_config"]),
            ("st.h", "typedef int st_line_t", "typedef long st_line_t", ["typedef st_line_t"]),
            ("st_ext.h", "int role;\n\tint outcome;", "int outcome; int role;",
             ["struct stx_debug_file member role", "struct stx_debug_file member outcome"]),
        ]:
            self.assertEqual(self.breaches_after(header, old, new), subjects)

    def test_additions_pass(self):
        self.assertEqual(self.breaches_after("stamp.h", "#define OBJ_STAMP", "#define NEW 1\n#define OBJ_STAMP"), [])
        self.assertEqual(self.breaches_after("st_ext.h", "} stx_frame_t;", "long more; } stx_frame_t;"), [])
        earlier = {subject: fact for subject, fact in FACTS.items() if subject != "function stx_free"}
        self.assertEqual(abi.breaches(earlier, FACTS), [])
