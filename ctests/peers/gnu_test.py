"""st-addr2line prints what GNU addr2line prints."""

import re
import subprocess
import unittest

import inputs
import library

FLAGS = ["", "-a", "-f", "-s", "-i", "-fi", "-afi", "-fp", "-afipsC", "-ip", "-aC"]


def without_discriminators(text):
    return re.sub(r" \(discriminator \d+\)", "", text)


class GnuTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.path = inputs.installed("python")
        sample = inputs.sample_addresses(cls.path, 300)
        # GNU addr2line 2.40 misnames the first file of a DWARF 5 table that has a header there.
        cls.addresses = [address for address, gnu, llvm in
                         zip(sample, library.addr2line("addr2line", cls.path, sample), library.llvm(cls.path, sample))
                         if gnu[0].file == llvm[0].file]

    def check(self, flags, addresses):
        ours, theirs = (library.run(tool, *flags, "-e", self.path, addresses=addresses)
                        for tool in (library.BUILD / "bin/st-addr2line", "addr2line"))
        if "i" in "".join(flags[:1]):  # GNU repeats the innermost frame's discriminator in the others
            ours, theirs = without_discriminators(ours), without_discriminators(theirs)
        self.assertGreater(len(addresses), 280)
        self.assertEqual(ours.splitlines(), theirs.splitlines())

    def test_flags(self):
        for flags in FLAGS:
            with self.subTest(flags):
                self.check(flags.split(), self.addresses + [0, 2 ** 63])

    def test_offsets_in_a_section(self):
        headers = subprocess.check_output(["readelf", "--sections", "--wide", self.path], text=True)
        start = int(re.search(r" \.text +PROGBITS +(\w+)", headers)[1], 16)
        self.check(["-afi", "-j", ".text"], [address - start for address in self.addresses] + [2 ** 40])
