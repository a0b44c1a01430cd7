"""One C++ program, built now in the shapes in which programs ship, answers as its plain build does."""

import tempfile
import unittest
from pathlib import Path

import inputs
import library

SOURCES = [Path(__file__).resolve().parent / "testdata" / name for name in ("shelf.cc", "shop.cc", "checksum.c")]

# For each shape, the compiler's flags, and the shell commands that follow in the directory of `a`.
SHAPES = {
    "DWARF 4": ("-gdwarf-4", ""),
    "64-bit DWARF": ("-gdwarf64", ""),
    "zlib": ("", "objcopy --compress-debug-sections=zlib a"),
    "zstd": ("", "objcopy --compress-debug-sections=zstd a"),
    "no aranges": ("", "objcopy -R .debug_aranges a"),
    "debug link": ("", "objcopy --only-keep-debug a a.debug && objcopy -S --add-gnu-debuglink=a.debug a"),
    "dwz": ("", "cp a b && dwz -m common.debug a b"),
    "dwo": ("-gsplit-dwarf", ""),
    "dwp": ("-gsplit-dwarf -gdwarf-4", "dwp -e a && rm *.dwo"),
}


class ShapesTest(unittest.TestCase):
    def build(self, flags="", afterwards=""):
        directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        library.run("gcc", "-g", "-O2", "-ffunction-sections", "-Wl,--gc-sections", *flags.split(), "-o", "a",
                    *SOURCES, "-lstdc++", cwd=directory)
        library.run("sh", "-c", afterwards, cwd=directory)
        return directory / "a"

    def test_every_byte_of_code(self):
        plain = self.build()
        addresses = [address for start, end in inputs.function_ranges(plain) for address in range(start, end)]
        expected = library.ours(plain, addresses)
        self.assertGreater(max(len(answer.chain) for answer in expected), 4)
        self.assertNotIn("never_called", repr(expected))
        for shape, recipe in SHAPES.items():
            with self.subTest(shape):
                for address, got, want in zip(addresses, library.ours(self.build(*recipe), addresses), expected,
                                              strict=True):
                    self.assertEqual(got, want, hex(address))
