"""Attaching again and again, and being killed half-way, does a busy process no harm."""

import os
import subprocess

from subjects import PATIENCE, PROGRAMS, ST_STACK, Case, st_stack, stacks_of

ATTACHMENTS = int(os.environ.get("ATTACHMENTS", "40"))


class Attach(Case):
    def kill_half_way(self, subject, thread):
        """Returns whether st-stack was seen to hold the thread just before it was killed."""
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with open(f"/proc/{subject.pid}/task/{thread}/status", "rb", buffering=0) as status, \
                subprocess.Popen([ST_STACK, "-p", str(subject.pid)], **quiet) as command:
            while command.poll() is None:
                if b"TracerPid:\t0\n" not in os.pread(status.fileno(), 4096, 0):
                    command.kill()
                    return True
        return False

    def test_no_signal_is_lost(self):
        subject = self.start(PROGRAMS / "busy", settles=False)
        lasting, killed = [int(status["Pid"]) for status in subject.statuses()[:5]], 0
        for attachment in range(ATTACHMENTS):
            if attachment % 2:
                killed += self.kill_half_way(subject, lasting[attachment % len(lasting)])
                continue
            result = st_stack("--json", "-p", subject.pid)
            self.assertLess(result.returncode, 2, result.stderr)
            stacks = stacks_of(result.stdout)
            self.assertEqual([stacks[thread]["error"] for thread in lasting], [None] * len(lasting))
        self.assertEqual({status["TracerPid"] for status in subject.statuses()}, {"0"})
        self.assertFalse(subject.states() & {"T", "t"})
        sent, received, threads = map(int, subject.process.communicate(timeout=PATIENCE)[0].split())
        self.assertEqual((subject.process.returncode, received), (0, sent))
        self.assertGreater(threads, 0)
        print(f"{ATTACHMENTS} attachments, {killed} killed half-way; {sent} signals, {threads} short-lived threads")
