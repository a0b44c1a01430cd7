"""st-stack gives the IPs of eu-stack and the lines of gdb, live and from cores."""

import json
import os
import re
import subprocess

from subjects import COMPARED, SUBJECT, Case, ips_of, st_stack, stacks_of

# gdb also makes up frames for tail calls, which are on no stack.
LINES_SCRIPT = """
import json
lines = {}
for thread in gdb.selected_inferior().threads():
    thread.switch()
    frame, found = gdb.newest_frame(), lines.setdefault(thread.ptid[1], [])
    while frame:
        place = frame.find_sal()
        if place.symtab and frame.type() in (gdb.NORMAL_FRAME, gdb.INLINE_FRAME):
            found.append([place.symtab.filename.rpartition("/")[2], place.line])
        frame = frame.older()
print("lines", json.dumps(lines))
"""


def output(*command):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True,
                          env=os.environ | {"DEBUGINFOD_URLS": ""}).stdout


def eu_stack(*arguments):
    """Returns the IPs by thread, and all the lines that eu-stack names."""
    text = output("eu-stack", "-s", "-n0", *arguments)
    threads = re.split(r"^TID (\d+):$", text, flags=re.M)[1:]
    ips = {int(thread): [int(ip, 16) for ip in re.findall(r"^#\d+ +0x(\w+)", frames, re.M)]
           for thread, frames in zip(threads[::2], threads[1::2])}
    return ips, [[file, int(line)] for file, line in re.findall(r"([^/]+):(\d+):\d+$", text, re.M)]


def lines_of(stack):
    return [[level["file"].rpartition("/")[2], level["line"]]
            for frame in stack["frames"] for level in frame["source"] if level["line"]]


class Peers(Case):
    maxDiff = 4000

    def gdb(self, *arguments):
        script = self.directory / "lines.py"
        script.write_text(LINES_SCRIPT)
        text = output("gdb", "-nx", "-batch", "-iex", "set auto-load off",
                      "-ex", "set backtrace past-main", "-x", script, *arguments)
        return {int(thread): lines for thread, lines in json.loads(re.search(r"^lines (.*)", text, re.M)[1]).items()}

    def compare(self, result, of_eu_stack, lines):
        ips, second_opinions = of_eu_stack
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        stacks = stacks_of(result.stdout)
        self.assertGreater(len(stacks), 2)
        self.assertEqual({thread: ips_of(stack) for thread, stack in stacks.items()}, ips)
        # gdb 13 drops some rows that begin no statement, and so misplaces a call in libstdc++'s sort.
        differences = [(ours, gdb) for thread, stack in stacks.items()
                       for ours, gdb in zip(lines_of(stack), lines[thread], strict=True) if ours != gdb]
        self.assertEqual([(ours, gdb) for ours, gdb in differences
                          if ours[0] != "stl_algo.h" or ours not in second_opinions], [])

    def test_programs(self):
        for name, command in COMPARED.items():
            subject = self.start(*command)
            program = os.readlink(f"/proc/{subject.pid}/exe")
            with self.subTest(name, source="live"):
                of_eu_stack = eu_stack("-p", subject.pid)
                subject.settle()
                lines = self.gdb("-p", subject.pid)
                subject.settle()
                self.compare(st_stack("--json", "-p", subject.pid), of_eu_stack, lines)
            for write_core in subject.gcore, subject.kernel_core:
                with self.subTest(name, source=write_core.__name__):
                    subject.settle()
                    core = write_core()
                    self.compare(st_stack("--json", "--core", core), eu_stack("--core", core, "-e", program),
                                 self.gdb(program, core))

    def test_compressed_as_by_systemd(self):
        subject = self.start(SUBJECT, "threads")
        core = subject.gcore()
        for compressor in ["zstd"], ["xz", "-0"], ["lz4", "-BD", "-B4"], ["lz4", "-BX", "--content-size"]:
            with self.subTest(compressor), open(core) as plain, open(self.directory / "packed", "w") as packed:
                subprocess.run([*compressor, "-q"], stdin=plain, stdout=packed, check=True)
                self.check_whole(subject, st_stack("--json", "--core", packed.name))
