"""Real clients get the same from the command as from the tool that it stands in for."""

import re
import unittest

from support import BUILD, LINES, SCRATCH, link, output, run, sanitized, victim

TOOLS = {"addr2line": "addr2line", "llvm-symbolizer": "llvm-symbolizer-22"}


class Clients(unittest.TestCase):
    def compare(self, ask, marks):
        for name, real in TOOLS.items():
            with self.subTest(name):
                ours, theirs = ask(link(name)), ask(link(name, real))
                if name == "addr2line":  # GNU's gives an inlined static function the name of its caller
                    ours, theirs = (re.findall(r"/\S+victim\.cc:\d+", "\n".join(lines)) for lines in (ours, theirs))
                self.assertEqual(ours, theirs)
                for mark in marks:
                    self.assertRegex("\n".join(ours), rf"victim\.cc:{LINES[mark]}\b")

    def test_address_sanitizer(self):
        def ask(tool):
            report = run(sanitized(), "overflow", ASAN_OPTIONS=f"external_symbolizer_path={tool}").stderr
            self.assertNotIn("WARNING", report)
            return re.findall(r" in (.*victim\.cc.*)", re.sub(r" \(discriminator \d+\)|\(0x\w+\)", "", report))

        self.compare(ask, ["store", "call-store", "check", "order"])

    def test_pprof(self):
        program, profile = victim("g++", "-rdynamic"), SCRATCH / "profile"
        profile.write_text(output(program, "profile"))

        def ask(tool):
            # With nothing else on the path, pprof cannot fall back on another tool.
            raw = output(BUILD / "tools/pprof", "-raw", "-symbolize=local", program, profile,
                         PATH=str(tool.parent), HOME=str(SCRATCH))
            return [line for line in raw.splitlines() if "victim.cc" in line]

        self.compare(ask, ["backtrace", "call-report", "check", "order"])
