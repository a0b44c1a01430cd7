"""st-stack on the cores that the kernel writes."""

import gzip
import json
import lzma
import signal
import struct

from subjects import PROGRAMS, SUBJECT, Case, frame_of, ips_of, st_stack, stacks_of


class Cores(Case):
    def write(self, name, data):
        (self.directory / name).write_bytes(data)
        return self.directory / name

    def test_as_live(self):
        for mode in ["threads", "2"], ["generated", "registered"]:
            subject = self.start(SUBJECT, *mode)
            live = stacks_of(st_stack("--json", "-p", subject.pid).stdout)
            subject.settle()
            result = st_stack("--json", "--core", subject.kernel_core())
            stacks = self.check_whole(subject, result)
            self.assertEqual({id: stack["frames"][1:] for id, stack in stacks.items()},
                             {id: stack["frames"][1:] for id, stack in live.items()})
            self.assertEqual(json.loads(result.stdout)["pid"], subject.pid)
            self.assertEqual([stack["threads"][0]["signal"] for stack in stacks.values()][:2], [signal.SIGABRT, 0])

    def test_compressed(self):
        subject = self.start(SUBJECT, "threads")
        data = subject.kernel_core().read_bytes()
        for packed in lzma.compress(data, preset=0), gzip.compress(data, 1):
            self.check_whole(subject, st_stack("--json", "--core", self.write("packed", packed)))
            result = st_stack("--core", self.write("packed", packed[:-len(packed) // 10]))
            self.assertEqual(result.returncode, 1)
            self.assertIn("truncated", result.stderr)
            self.assertIn("(0) 0x", result.stdout)

    def test_truncated(self):
        subject = self.start(SUBJECT, "threads")
        core = subject.kernel_core()
        whole, data = stacks_of(st_stack("--json", "--core", core).stdout), core.read_bytes()
        # The main thread's stack is the last but for the kernel's own pages.
        result = st_stack("--json", "--core", self.write("cut", data[:-100 << 10]))
        self.assertEqual(result.returncode, 1)
        self.assertIn("the core is truncated", result.stderr)
        for thread, stack in stacks_of(result.stdout).items():
            self.assertEqual("truncated" in (stack["error"] or ""), thread == subject.pid)
            self.assertEqual(ips_of(stack), ips_of(whole[thread])[:1 if thread == subject.pid else None])
        self.check_refused(st_stack("--core", self.write("cut", data[:1000])), "truncated")

    def test_no_core_of_ours(self):
        data = self.start(SUBJECT, "threads").kernel_core().read_bytes()
        riscv = self.write("riscv", data[:18] + struct.pack("<H", 243) + data[20:])
        self.check_refused(st_stack("--core", riscv), "another machine: RISC-V")
        self.check_refused(st_stack("--core", SUBJECT), "not a core")
        self.check_refused(st_stack("--core", self.write("empty", b"")), "not a core")
        self.check_refused(st_stack("--core", self.directory / "absent"), "no such file")

    def test_program(self):
        program = self.copy(SUBJECT, "program")
        subject = self.start(program, "threads")
        core = subject.kernel_core()
        program.unlink()
        self.check_whole(subject, st_stack("--json", "--core", core, "-e", SUBJECT))
        for options, cause in ([], "no such file"), (["-e", PROGRAMS / "subject-cxx"], "subject-cxx is another build"):
            result = st_stack("--json", "--core", core, *options)
            self.assertEqual(result.returncode, 1)
            self.assertIn(cause, result.stderr)
            last = stacks_of(result.stdout)[subject.pid]["frames"][-1]
            self.assertEqual((last["module"], last["function"]), (str(program), None))

    def test_library_of_another_build(self):
        plugin = self.copy(PROGRAMS / "small.so", "plugin.so")
        subject = self.start(SUBJECT, "plugin", plugin)
        core = subject.kernel_core()
        self.copy(plugin, f"root/{plugin}")
        self.copy(PROGRAMS / "large.so", plugin)
        result = st_stack("--json", "--core", core)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, "plugin.so is another build: its build ID is")
        stack = stacks_of(result.stdout)[max(subject.callers)]
        self.assertEqual(ips_of(stack)[-1], subject.callers[max(subject.callers)][0])
        self.assertIn("another build", stack["error"])

        stacks = self.check_whole(subject, st_stack("--json", "--core", core, "--sysroot", self.directory / "root"))
        self.assertEqual(frame_of(stacks, "plugin_call")["source"][0]["line"], 103)
