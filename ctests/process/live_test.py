"""st-stack on running processes."""

import os
import platform
import re
import signal
import subprocess
import sys
import unittest

from subjects import NOBODY, PROGRAMS, SUBJECT, Case, frame_of, line_of, st_stack, stacks_of, wait_until


class Live(Case):
    def test_stacks(self):
        subject = self.start(SUBJECT, "threads", "3")
        stacks = self.check_whole(subject, st_stack("--json", "-p", subject.pid))
        self.assertEqual([stack["threads"][0]["name"] for stack in stacks.values()],
                         ["main", "altstack", "deep"] + ["idle"] * 3)
        self.assertEqual([sum(frame["signal_frame"] for frame in stack["frames"]) for stack in stacks.values()],
                         [2, 2, 0, 0, 0, 0])
        self.assertEqual([(level["function"], level["line"]) for level in frame_of(stacks, "outer")["source"]],
                         [("inner", line_of("inner line")), ("outer", line_of("outer line"))])
        self.assertEqual(stacks_of(st_stack("--json", "-p", max(stacks)).stdout).keys(), stacks.keys())

    def test_text(self):
        subject = self.start(SUBJECT, "threads", "3")
        blocks = st_stack("--group", "--frames=6", "-p", subject.pid).stdout.split("\n\n")
        self.assertEqual(len(blocks), 4)
        self.assertRegex(blocks[0], rf"^Thread {subject.pid} \(main\):\n\(0\) 0x[0-9a-f]{{16}} ")
        self.assertRegex(blocks[0], r"\n\(\d\) 0x[0-9a-f]{16} <signal> \+ 0x0 \[\?\?\]\n")
        self.assertRegex(blocks[2], r"\n\(5\) .*\n\.\.\. and \d{3} more$")
        self.assertRegex(blocks[3], r"^3 threads \d+ \(idle\), \d+ \(idle\), \d+ \(idle\):\n")
        program = re.escape(str(SUBJECT.resolve()))
        self.assertRegex(blocks[3], rf" outer \+ 0x[0-9a-f]+ \[{program}\] at \S+subject.c:{line_of('inner line')}\n"
                                    rf"    in inner, inlined at \S+subject.c:{line_of('outer line')}\n")

    def test_demangling(self):
        subject = self.start(PROGRAMS / "subject-cxx")
        self.assertIn(" _ZN4shop5QueueIlE4takeEi", st_stack("-p", subject.pid).stdout)
        self.assertIn(" shop::Queue<long>::take(int)", st_stack("-Cp", subject.pid).stdout)

    def test_debug_files(self):
        subject = self.start(PROGRAMS / "subject-stripped", "threads")
        self.assertIsNone(frame_of(stacks_of(st_stack("--json", "-p", subject.pid).stdout), "outer"))
        search = "--debug-dir", PROGRAMS / "debug", "-p", subject.pid
        self.assertIsNotNone(frame_of(stacks_of(st_stack("--json", *search).stdout), "outer"))
        self.assertIn(f"used\tdebug\t{PROGRAMS}/debug/subject.debug\n", st_stack("--debug-files", *search).stdout)

    def test_other_shapes(self):
        for program in "subject-static", "subject-debug-frame":
            with self.subTest(program):
                subject = self.start(PROGRAMS / program, "threads")
                result = st_stack("--json", "-p", subject.pid)
                self.assertEqual((result.returncode, result.stderr), (0, ""))
                functions = [frame["function"] for frame in stacks_of(result.stdout)[subject.pid]["frames"]]
                self.assertEqual([name for name in functions if name in ("rest", "outer", "on_signal", "main")],
                                 ["rest", "outer", "on_signal", "on_signal", "main"])

    def test_generated_code(self):
        subject = self.start(SUBJECT, "generated", "registered")
        stacks = self.check_whole(subject, st_stack("--json", "-p", subject.pid))
        self.assertIsNotNone(frame_of(stacks, "enter_generated"))
        result = st_stack("-p", self.start(SUBJECT, "generated", "unknown").pid)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stdout, r" \?\? \+ 0x0 \[\?\?\]\nThe stack ends early: 0x\w+ is in no module")
        self.assertIn("1 of 2 stacks end early", result.stderr)

    def test_main_thread_has_ended(self):
        subject = self.start(SUBJECT, "headless")
        self.assertEqual(len(self.check_whole(subject, st_stack("--json", "-p", subject.pid))), 1)

    def test_uninterruptible_thread(self):
        subject = self.start(SUBJECT, "vfork")
        stacks = stacks_of(st_stack("--json", "-p", subject.pid).stdout)
        self.assertIsNone(stacks[subject.pid]["error"])
        self.assertIn("vfork", stacks[max(stacks)]["frames"][0]["function"])

    def test_stopped_process_stays_stopped(self):
        subject = self.start(SUBJECT, "threads")
        subject.process.send_signal(signal.SIGSTOP)
        wait_until(lambda: subject.states() == {"T"})
        self.check_whole(subject, st_stack("--json", "-p", subject.pid))
        wait_until(lambda: subject.states() == {"T"})
        subject.process.send_signal(signal.SIGCONT)
        wait_until(lambda: subject.states() == {"S"})

    @unittest.skipUnless(platform.machine() == "x86_64", "only on x86-64 can a tracer restart epoll_wait")
    def test_endless_wait_goes_on(self):
        subject = self.start(SUBJECT, "epoll")
        self.check_whole(subject, st_stack("--json", "-p", subject.pid))
        subject.settle()
        self.assertIsNone(subject.process.poll())


class Refusals(Case):
    def test_gone(self):
        with subprocess.Popen(["true"]) as ended:
            os.waitid(os.P_PID, ended.pid, os.WEXITED | os.WNOWAIT)
            self.check_refused(st_stack("-p", ended.pid), "has ended")
        self.check_refused(st_stack("-p", 2 ** 31 - 1), "no such process")

    def test_traced(self):
        subject = self.start(SUBJECT, "threads")
        seize = "import ctypes, sys; [ctypes.CDLL(None).ptrace(0x4206, int(t), None, None) for t in sys.argv[1:]]"
        tracer = self.start(sys.executable, "-uc", f"{seize}; print('ready'); input()", *map(str, subject.callers))
        self.check_refused(st_stack("-p", subject.pid), f"already traced by process {tracer.pid} ")

    @unittest.skipUnless(NOBODY, "only root can be another user")
    def test_no_permission(self):
        self.check_refused(self.as_nobody("-p", self.start(SUBJECT, "threads").pid), "no permission")

    def test_usage(self):
        for arguments, cause in ([], "either"), (["-p", "x"], "no process ID"), (["-p1", "--core=c"], "either"), \
                (["-p1", "-ea"], "goes with --core"), (["--core=c", "d"], "unexpected"), (["--nonsense"], "nonsense"):
            self.check_refused(st_stack(*arguments), cause)
        self.assertIn("--sysroot", st_stack("--help").stdout)
