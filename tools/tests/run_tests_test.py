"""The closing summary names the test programs that skipped everything, and a failure is never hidden."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import run_tests


class Runner(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def runner(self, *arguments, files=()):
        for name, text in dict(files).items():
            (self.scratch / name).parent.mkdir(exist_ok=True)
            (self.scratch / name).write_text(text)
            (self.scratch / name).chmod(0o755)
        command = [sys.executable, "-B", Path(run_tests.__file__).resolve(), "log", *arguments]
        return subprocess.run(command, cwd=self.scratch, capture_output=True, text=True)

    def summary(self):
        return self.runner("summary", "test").stdout.splitlines()[1:]

    def test_programs(self):
        files = {"all": "#!/bin/sh\necho skipped: no samples; echo 0 passed, 0 failed, 1 skipped",
                 "some": "#!/bin/sh\necho skipped: no vDSO; echo 10 passed, 0 failed, 1 skipped",
                 "bad": "#!/bin/sh\nexit 1"}
        self.assertEqual(self.runner("programs", "./all", "./some", files=files).returncode, 0)
        self.assertEqual(self.summary(), ["  ./all: no samples"])
        self.assertEqual(self.runner("programs", "./bad", "./some").returncode, 1)
        self.assertEqual(self.summary(), [])

    def test_python_modules(self):
        head = "import unittest\nclass Case(unittest.TestCase):\n def test_one(self): "
        files = {"t/all_test.py": head + "self.skipTest('no gdb')",
                 "t/class_test.py": head + "pass\n @classmethod\n def setUpClass(_): raise unittest.SkipTest('no ip')",
                 "t/some_test.py": head + "self.skipTest('no vDSO')\n def test_two(self): pass"}
        self.assertEqual(self.runner("python", "t", files=files).returncode, 0)
        self.assertEqual(self.summary(), ["  t/all_test.py: no gdb", "  t/class_test.py: no ip"])
        self.assertEqual(self.runner("python", "t", files={"t/bad_test.py": head + "self.fail()"}).returncode, 1)
        self.assertEqual(self.runner("python", "t", "none_test.py").returncode, 1)

    def test_go_packages(self):
        head = 'package p\nimport "testing"\nfunc TestOne(t *testing.T) '
        files = {"go.mod": "module m\n", "all/a_test.go": head + '{ t.Skip("no sysfs") }',
                 "bad/a_test.go": head + '{ t.Error("wrong line") }'}
        done = self.runner("go", "-vet=off", "./...", files=files)
        self.assertEqual((done.returncode, "wrong line" in done.stdout), (1, True))
        self.assertEqual(self.summary(), ["  m/all: a_test.go:3: no sysfs"])
