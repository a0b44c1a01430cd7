"""Finding the bytes that are mapped, where the path as written does not lead to them."""

import os
import subprocess
import unittest

from subjects import NOBODY, PROGRAMS, SUBJECT, Case, frame_of, st_stack

# plugin.c calls back from this line; the other build does from line 203.
LINE = 103


def may_open_mapped_files():
    return os.access(next(os.scandir("/proc/self/map_files")).path, os.R_OK)


class Modules(Case):
    def check_plugin(self, subject, result, line):
        frame = frame_of(self.check_whole(subject, result, status=0 if line else 1), "plugin_call")
        self.assertEqual([level["line"] for level in frame["source"]], [line or 0])
        return frame

    def start_in(self, mode, build, **options):
        plugin = self.copy(PROGRAMS / build, "lib/plugin.so")
        program = self.copy(SUBJECT, f"subject{len(os.listdir(self.directory))}")
        return plugin, self.start(program, mode, plugin, **options)

    def replace(self, plugin, build):
        plugin.unlink()
        self.copy(PROGRAMS / build.replace("small", "large"), plugin)

    def test_replaced(self):
        if not may_open_mapped_files():
            self.skipTest("only the privileged can open a deleted file")
        for build in "small.so", "small-no-id.so":
            plugin, subject = self.start_in("plugin", build)
            self.replace(plugin, build)
            self.check_plugin(subject, st_stack("--json", "-p", subject.pid), LINE)
            plugin.unlink()

    def test_replaced_without_privilege(self):
        for build in "small.so", "small-no-id.so":
            plugin, subject = self.start_in("plugin", build, **NOBODY)
            self.replace(plugin, build)
            result = self.as_nobody("--json", "-p", subject.pid)
            self.check_plugin(subject, result, None)
            self.assertRegex(result.stderr, r"plugin.so \(deleted\): .* another build")
            plugin.unlink()

    def test_deleted_program_without_privilege(self):
        program = self.copy(SUBJECT, "program")
        subject = self.start(program, "threads", **NOBODY)
        program.unlink()
        self.assertIsNotNone(frame_of(self.check_whole(subject, self.as_nobody("--json", "-p", subject.pid)), "outer"))

    def test_nameless_file(self):
        _, subject = self.start_in("nameless", "small.so", **NOBODY)
        frame = self.check_plugin(subject, self.as_nobody("--json", "-p", subject.pid), LINE)
        self.assertEqual(frame["module"], "/memfd:plugin (deleted)")

    def test_code_in_anonymous_memory(self):
        for build in "small.so", "small-joined.so":
            plugin, subject = self.start_in("moved", build)
            frame = self.check_plugin(subject, st_stack("--json", "-p", subject.pid), LINE)
            self.assertEqual(frame["module"], str(plugin))
            plugin.unlink()

    def test_mount_namespace(self):
        if subprocess.run("unshare -rm true", shell=True, capture_output=True).returncode:
            raise unittest.SkipTest("unshare -rm is not allowed")
        for build in "small.so", "small-no-id.so":
            self.copy(PROGRAMS / build, f"{build}/inside/plugin.so")
            outside = self.copy(PROGRAMS / build.replace("small", "large"), f"{build}/outside/plugin.so")
            script = f'mount --bind {build}/inside {build}/outside && exec "$@"'
            subject = self.start("unshare", "-rm", "sh", "-c", script, "sh", SUBJECT, "plugin", outside)
            self.check_plugin(subject, st_stack("--json", "-p", subject.pid), LINE)
