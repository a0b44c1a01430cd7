"""The Python package, installed in each way, with no index."""

import re
import tarfile
import unittest
import zipfile

from support import (CHAIN, CLIENTS, PYTHON, ROOT, SCRATCH, VERSION, commands, packages, run, subject,
                     virtual_environment)


class Package(unittest.TestCase):
    def install(self, *arguments, **variables):
        python = virtual_environment(SCRATCH / self.id()) / "python"
        run(python, "-m", "pip", "install", *arguments, **variables)
        self.assertEqual(run(python, "-I", CLIENTS / "package_client.py", subject()[0]), CHAIN)
        self.assertEqual(run(python, "-I", "-c", "import libst; print(libst.__version__)"), f"{VERSION}\n")
        self.assertRegex(run(python.parent / "st-addr2line", "-fipe", *subject()), r"square at .*:2\n.* area at .*:3")
        for command in commands():
            self.assertIn(VERSION, run(python.parent / command, "--version"))
        return python

    def test_wheel_needs_no_tools(self):
        wheel, = packages().glob("*.whl")
        self.assertRegex(wheel.name, r"^libst-[\d.]+-py3-none-linux_\w+\.whl$")
        self.assertIn("libst/py.typed", zipfile.ZipFile(wheel).namelist())
        run(PYTHON, "-m", "wheel", "unpack", "--dest", "unpacked", wheel)  # checks the digests
        python = self.install(wheel, PATH=str(SCRATCH / "nowhere"))
        run(python, "-m", "pip", "uninstall", "--yes", "libst")
        self.assertEqual(list(python.parents[1].rglob("libst*")) + list(python.parent.glob("st-*")), [])

    def test_git_url(self):
        self.install(f"git+{ROOT.as_uri()}")

    def test_source_archive_without_isolation(self):
        sdist, = packages().glob("*.tar.gz")
        self.assertIn(sdist.name.replace(".tar.gz", "/PKG-INFO"), tarfile.open(sdist).getnames())
        self.install("--no-build-isolation", sdist)

    def test_samples_in_the_manual_run(self):
        samples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
        self.assertTrue(samples)
        for sample in samples:
            self.assertTrue(run(PYTHON, "-B", "-c", sample, PYTHONPATH=str(ROOT / "python")), sample)
