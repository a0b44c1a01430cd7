"""The core of a static program. This also runs under an emulator, which has no ptrace and lists no files in a core."""

import os
import shlex

from subjects import PATIENCE, PROGRAMS, ST_STACK, Case, frame_of, line_of, st_stack

EMULATOR = shlex.split(os.environ.get("EMULATOR", ""))


class StaticCore(Case):
    def test_core(self):
        program = PROGRAMS / "subject-static"
        subject = self.start(*EMULATOR, program, "abort", "1", settles=False)
        subject.process.wait(PATIENCE)
        core = next(self.directory.glob("qemu_*.core" if EMULATOR else "*"), None)
        if not core:
            self.skipTest("no core is written into the working directory")
        result = st_stack("--json", "--core", core, "-e", program, command=[*EMULATOR, ST_STACK])
        levels = frame_of(self.check_whole(subject, result), "outer")["source"]
        self.assertEqual([level["line"] for level in levels], [line_of("inner line"), line_of("outer line")])
