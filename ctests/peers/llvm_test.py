"""File, line and inline chain of real programs, against llvm-symbolizer."""

import collections
import os
import sys
import tempfile
import unittest
from pathlib import Path

import inputs
import library

COUNT = 20000
SOURCES = Path(__file__).resolve().parent / "testdata"


def places(chain):
    return [(os.path.normpath(frame.file), frame.line) if frame.line else None for frame in chain]


def inlined_names(chain):
    return [frame.name for frame in chain[:-1]]


class LlvmTest(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def compare(self, path, least_inlined, count=COUNT):
        addresses = inputs.sample_addresses(path, count)
        functions = library.function_addresses(inputs.debug_file(path))

        def agree(ours, procedure, theirs):
            # A function goes by its name in the debugging information, or by any symbol at its address.
            # llvm-symbolizer has neither for code that only a debug file's symbols tell of.
            symbol = ours[-1].name
            name = theirs[-1].name.partition("@")[0] or (symbol if symbol in functions else "")
            return (places(ours) == places(theirs) and inlined_names(ours) == inlined_names(theirs) and
                    (name in (symbol, procedure) or functions.get(name, set()) & functions.get(symbol, set())))

        answers = library.ours(path, addresses)
        differences = {}
        for address, answer, theirs in zip(addresses, answers, library.llvm(path, addresses), strict=True):
            chain = answer.chain or (library.Frame(answer.function, "", 0),)
            self.assertEqual(places([answer]), places(chain[:1]), f"libst and libuwx at {address:#x}")
            if not agree(chain, answer.proc, theirs):
                differences[address] = chain, theirs
        kinds = self.explain(path, differences)
        inlined = sum(len(answer.chain) > 1 for answer in answers)
        print(f"{count - len(differences)} of {count} agree, {inlined} in inlined code {dict(kinds) or ''}",
              file=sys.stderr, end=" ... ")
        self.assertLessEqual(len(differences), count // 1000)
        self.assertGreaterEqual(inlined, least_inlined)
        self.assertGreater(sum(answer.line > 0 for answer in answers), count // 4)

    def explain(self, path, differences):
        """Each difference must have another tool on our side."""
        kinds = collections.Counter()
        for tool in ("eu-addr2line", "addr2line"):
            addresses = list(differences.keys() - kinds.keys())
            for address, chain in zip(addresses, library.addr2line(tool, path, addresses), strict=True):
                ours, theirs = differences[address]
                if places(chain) == places(ours) != places(theirs):
                    kinds[address] = f"as {tool}"
        self.assertEqual({hex(address): both for address, both in differences.items() if address not in kinds}, {})
        return collections.Counter(kinds.values())

    def test_python(self):
        self.compare(inputs.installed("python"), 500)

    def test_libstdcxx(self):
        self.compare(inputs.installed("libstdc++"), 1)

    def test_debug_file_of_libc(self):
        debug = inputs.debug_file(inputs.installed("libc"))
        self.assertEqual(debug.suffix, ".debug", "install libc6-dbg")
        self.compare(debug, 2000)

    def test_stripped_libc_alone(self):
        self.compare(inputs.installed("libc"), 2000)

    def test_rust_program(self):
        library.run("rustc", "-g", "-O", "-o", self.scratch / "words", SOURCES / "words.rs")
        self.compare(self.scratch / "words", 5000)

    def test_go_program(self):
        self.compare(library.BUILD / "bin/st-addr2line", 2000)

    def test_aarch64_library(self):
        library.run("aarch64-linux-gnu-gcc", "-g", "-O2", "-shared", "-fPIC", "-D_GNU_SOURCE",
                    "-Icompat/hpux", "-Icompat/tru64", "-Iinclude",
                    "-Wl,--allow-multiple-definition", "-o", self.scratch / "examples.so",
                    *sorted(Path("examples").glob("*.c")))
        self.compare(self.scratch / "examples.so", 500, count=5000)
