"""The libst examples print what the fixtures' sources say."""

import os
import re
import subprocess
import unittest
from pathlib import Path

BUILD = Path(os.environ.get("BUILD", "build"))
FIXTURES = BUILD / "ctests/st"
TRU64_ARCHIVE = "testdata/archive/tru64.a"
TRU64_MEMBERS = ["program.o", "a_member_with_a_long_name.o", "compressed.o"]
TRU64_CONTENTS = """
  main.c (C)
    main, lines 10-312
    helper, lines 20-22
    unlined, lines 30-31
  include/types.h (C)
  solve.f (Fortran)
    solve_, lines 1-9
    resolve_, lines 6-9 (inside another)
    outer_, lines 20-30
    inner_, lines 24-26 (inside another)
  inline.c (C)
    expanded, lines 3-11
    columns, lines 40-52
  inline.h (C)
  shape.cxx (Cxx)
    Shape::area, lines 7-9
    Shape::Shape, lines 3-4
    Shape::unused, lines 12-13
  stripped file (Assembler)
    __start, lines 5-9
    0x9f0, lines 11-14
"""


def run(example, *arguments):
    return subprocess.run([BUILD / "examples" / example, *arguments], text=True, capture_output=True, timeout=60)


class Examples(unittest.TestCase):
    def output(self, example, *arguments):
        done = run(example, *arguments)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return re.sub(r"(?:/[^/\n]+)*/ctests/support/testdata/st/", "", done.stdout)

    def test_list_archive(self):
        lines = self.output("st_list_archive", TRU64_ARCHIVE).splitlines()
        self.assertEqual(lines.pop(1), "(not an object)")
        self.assertEqual([line.split(":")[0] for line in lines], TRU64_MEMBERS)
        self.assertRegex(lines[0], r", data 256, bss 256, [1-9]\d+ symbols$")
        self.assertEqual(self.output("st_list_archive", "testdata/archive/empty.a"), "")

    def test_where_in_ecoff(self):
        output = self.output("st_where", "testdata/ecoff/program", "12000080c", "0x120000918", "1")
        self.assertEqual(output.splitlines(),
                         ["0x12000080c: main at main.c:312", "0x120000918: expanded at inline.h:1", "0x1: ?? at ??:0"])

    def test_where_in_elf(self):
        symbols = subprocess.check_output(["nm", FIXTURES / "program"], text=True)
        address = int(re.search(r"(\w+) t twice", symbols)[1], 16)
        self.assertEqual(self.output("st_where", FIXTURES / "program", hex(address)),
                         f"{address:#x}: twice at sample.c:100\n")

    def test_walk_ecoff_archive(self):
        self.assertEqual(self.output("st_walk_archive", TRU64_ARCHIVE),
                         "".join(member + TRU64_CONTENTS for member in TRU64_MEMBERS))

    def test_walk_elf_archive(self):
        # The order within a member is the compiler's, so each procedure is paired with what it is under.
        found, under = [], []
        for line in self.output("st_walk_archive", FIXTURES / "mixed.a").splitlines():
            under[(len(line) - len(line.lstrip())) // 2:] = [line.strip()]
            found += [" / ".join(under)] if len(under) == 3 else []
        self.assertCountEqual(found, [
            "sample.o / sample.h (C) / in_header, lines 50-52",
            "sample.o / sample.c (C) / twice, lines 100-103",
            "sample.o / sample.c (C) / sample_entry, lines 200-203",
            "sample.o / sample.c (C) / return_address, lines 300-302",
            "sample.o / sample.c (C) / sample_call_site, lines 400-403",
            "other.o / other.c (C) / other_value, lines 10-12",
            "other.o / other.c (C) / main, lines 20-22"])

    def test_failures_name_the_file_and_the_reason(self):
        for example, arguments, reason in [
                ("st_where", ["Makefile", "0"], "not a regular file in a supported object format"),
                ("st_list_archive", ["testdata/ecoff/program"], "the object is not an archive"),
                ("st_walk_archive", ["missing.a"], "No such file or directory")]:
            done = run(example, *arguments)
            self.assertEqual((done.returncode, done.stderr), (1, f"{arguments[0]}: {reason}\n"))
