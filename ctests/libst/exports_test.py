"""The library exports what functions.txt lists, st.h documents it, and the C tests call it."""

import ctypes
import os
import re
import subprocess
import unittest
from pathlib import Path

LIBRARY = Path(os.environ.get("BUILD", "build")).resolve() / "lib/libst.so"
FUNCTIONS = set(Path("ctests/libst/functions.txt").read_text().split())
HEADER = Path("include/st.h").read_text()
TESTS = "".join(path.read_text() for path in Path("ctests/libst").glob("*_test.c"))


def called_in(macros):
    """The libst functions that the C tests pass to one of the macros as their subject."""
    return set(re.findall(rf"\b(?:{macros})\(\(?(st_\w+)", TESTS))


class Exports(unittest.TestCase):
    def test_exported_symbols(self):
        listing = subprocess.check_output(["nm", "-D", "--defined-only", LIBRARY], text=True)
        exported = {line.split()[-1] for line in listing.splitlines()}
        self.assertEqual(len(FUNCTIONS), 151)
        self.assertEqual({name for name in exported if name.startswith("st_")}, FUNCTIONS)
        others = {name for name in exported if not name.startswith(("st_", "stx_", "uwx_"))}
        self.assertLessEqual(others, {"U_STACK_TRACE", "_UNW_STACK_TRACE", "MLD_demangle_string"})

    def test_each_function_is_declared_under_a_comment(self):
        self.assertEqual(set(re.findall(r"\*/\n(?:st_status_t|void) (st_\w+)\(", HEADER)), FUNCTIONS)

    def test_each_function_is_tested_both_ways(self):
        walked = {name for names in re.findall(r"WALKS\((st_\w+), (st_\w+), (st_\w+)", TESTS) for name in names}
        succeeding = called_in("SUCCEEDS|GIVES|GIVES_STR|PRINTS")
        failing = called_in("FAILS|FAILS_WITH|REJECTS_OBJECT|REJECTS_HANDLE")
        with_status = FUNCTIONS - {"st_free_name"}
        self.assertEqual(with_status - succeeding - walked, set())
        self.assertEqual(with_status - failing, set())

    def test_messages_are_those_in_the_header(self):
        statuses = re.findall(r"#define ST_\w+ +\((-\d+)\) +/\* (.*) \*/", HEADER)
        self.assertEqual(len(statuses), 116)
        self.assertEqual(len({text for _, text in statuses}), len({value for value, _ in statuses}))
        library, buffer = ctypes.CDLL(str(LIBRARY)), ctypes.create_string_buffer(200)
        for value, text in statuses:
            self.assertEqual(library.st_strerror(int(value), buffer, len(buffer)), 0)
            self.assertEqual(buffer.value.decode(), text)
