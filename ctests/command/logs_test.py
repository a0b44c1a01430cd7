"""The filter, on logs that programs have just written."""

import csv
import re
import unittest
from pathlib import Path

from support import BUILD, COMMAND, LINES, output, run, sanitized, victim

SAMPLES = Path("../shared/samples/hpux-ia64").resolve()
CALLERS = [("check", "call-report"), ("order", "check"), ("main", "order")]
FAULT = [("store", "store"), ("check", "call-store"), ("order", "check"), ("main", "order")]


class Logs(unittest.TestCase):
    def check(self, program, mode, calls, *options, **variables):
        done = run(program, mode, **variables)
        log = done.stdout + done.stderr
        filtered = run(COMMAND, "--filter", *options, text=log)
        self.assertEqual(filtered.stderr, "")
        rest = iter(filtered.stdout.splitlines())
        self.assertTrue(all(line in rest for line in log.splitlines()), filtered.stdout)
        added = "\n".join(line for line in filtered.stdout.splitlines() if line not in log.splitlines())
        found = re.findall(r"(\w+)(?:\(.*\))? at .*victim\.cc:(\d+)", added)
        self.assertEqual(found[:len(calls)], [(name, str(LINES[mark])) for name, mark in calls], filtered.stdout)

    def test_backtrace_symbols(self):
        for flags in (["-rdynamic"], ["-no-pie"]):
            for mode in ("descriptor", "strings"):
                with self.subTest(flags=flags, mode=mode):
                    self.check(victim("g++", *flags), mode, [("report", "backtrace"), *CALLERS])

    def test_a_static_program_names_no_module(self):
        program = victim("g++", "-static")
        self.check(program, "strings", [("report", "backtrace"), *CALLERS], "-e", program)

    def test_backtrace_from_a_signal_handler(self):
        self.check(victim("g++", "-rdynamic"), "signal", [("report", "backtrace"), ("on_fault", "handler"), *FAULT])

    def test_our_stack_trace(self):
        program = victim("g++", f"-L{BUILD}/lib", f"-Wl,-rpath,{BUILD}/lib,--no-as-needed", "-luwx")
        self.check(program, "descriptor", [("report", "trace"), *CALLERS])
        self.check(program, "signal", [("report", "trace"), ("on_fault", "handler"), *FAULT])

    def test_sanitizer(self):
        self.check(sanitized(), "overflow", FAULT, ASAN_OPTIONS="symbolize=0:color=always")

    def test_segfault_lines(self):
        for program in (victim("g++", "-rdynamic"), victim("g++", "-no-pie"), victim("g++", "-Wl,-z,noseparate-code")):
            for mode in ("segfault", "old-segfault"):
                with self.subTest(program=program, mode=mode):
                    self.check(program, mode, FAULT[:1], "-e", program)

    @unittest.skipUnless(SAMPLES.is_dir(), f"{SAMPLES} is absent")
    def test_hpux_trace(self):
        with open(SAMPLES / "liblzma-5.0.5.so.lines.tsv") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        # The table has the line of each entry, which is also that of most first bundles.
        for offset, least in ((0, len(rows)), (16, len(rows) * 0.8)):
            log = "".join(f"({number:2})  {int(row['address'], 16) + 0x8000000000a00000 + offset:#x}  "
                          f"{row['function']} + {offset:#x}  [/liblzma-5.0.5.so]\n" for number, row in enumerate(rows))
            added = output(COMMAND, "--filter", "-s", "--sysroot", SAMPLES, text=log).splitlines()[1::2]
            self.assertEqual([line.split()[0] for line in added], [row["function"] for row in rows])
            right = [line.endswith(f" at {Path(row['file']).name}:{row['line']}") for line, row in zip(added, rows)]
            self.assertGreaterEqual(sum(right), least)
