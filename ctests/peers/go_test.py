"""A Go program gives the same chains from .gopclntab alone as with its DWARF."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import inputs
import library

COUNT = 20000


class GoTest(unittest.TestCase):
    def setUp(self):
        self.stripped = Path(self.enterContext(tempfile.TemporaryDirectory())) / "stripped"

    def compare(self, path):
        self.assertNotRegex(library.run("readelf", "--sections", self.stripped), r"debug_|\.symtab")
        addresses = inputs.sample_addresses(path, COUNT)
        marks = re.findall(r"(?m)^(\w+) \w runtime\.e?text$", library.run("nm", "--numeric-sort", path))
        go_code = range(*(int(mark, 16) for mark in marks))
        chains, disputed = [], {}
        for address, want, got in zip(addresses, library.ours(path, addresses),
                                      library.ours(self.stripped, addresses), strict=True):
            # The table has no C, not even that in a .go file, and DWARF no row for the start of some wrappers.
            if address in go_code and want.line > 0:
                # Go's two tables give different lines to some of the padding before a jump.
                if got.proc == want.proc and (got.file, got.line) != (want.file, want.line):
                    disputed[address] = f"{got.file.removeprefix('./')}:{got.line}"
                    continue
                # libuwx calls the outermost function by its symbol, which for assembly ends in .abi0.
                outermost = want.chain[-1]._replace(name=want.proc)
                self.assertEqual((got.file, got.line, got.proc, got.entry, got.chain),
                                 (want.file, want.line, want.proc, want.entry, (*want.chain[:-1], outermost)),
                                 hex(address))
                chains.append(got.chain)
        self.assertLessEqual(len(disputed), COUNT // 1000)
        if disputed:
            from_the_table = library.run("go", "tool", "addr2line", path, addresses=list(disputed)).splitlines()[1::2]
            self.assertEqual(list(disputed.values()), from_the_table)
        self.assertGreater(len(chains), COUNT * 3 // 4)
        self.assertGreater(sum(len(chain) > 1 for chain in chains), COUNT // 10)

    def test_program_linked_without_symbols(self):
        plain = self.stripped.with_name("plain")
        for path, flags in ((plain, ""), (self.stripped, "-s -w")):
            subprocess.run(["go", "build", "-trimpath", f"-ldflags={flags}", "-o", path, "./cmd/st-addr2line"],
                           env=os.environ | {"CGO_ENABLED": "0"}, check=True)
        self.compare(plain)

    def test_stripped_library_with_cgo(self):
        path = library.BUILD / "lib/libstuwx.so.1"
        library.run("strip", "-o", self.stripped, path)
        self.compare(path)
