"""Every form of the product carries the licences of what is linked into it."""

import re
import unittest
import zipfile
from pathlib import Path

from support import ROOT, commands, packages, prefix, run

NAME = "third-party-licences.txt"


class Licences(unittest.TestCase):
    def test_each_linked_module_is_in_each_package(self):
        installed = (prefix() / "share/doc/libstuwx" / NAME).read_text()
        binaries = [prefix() / "lib/libstuwx.so.1", *(prefix() / "bin" / command for command in commands())]
        modules = set(re.findall(r"(?m)^\tdep\t(\S+)", run("go", "version", "-m", *binaries)))
        self.assertIn("golang.org/x/exp", modules)
        roots = run("go", "list", "-m", "-f", "{{.Dir}}", *modules, cwd=ROOT) + run("go", "env", "GOROOT")
        for root in roots.splitlines():
            self.assertIn(Path(root, "LICENSE").read_text().strip(), installed, root)

        wheel = zipfile.ZipFile(*packages().glob("*.whl"))
        self.assertEqual([wheel.read(name).decode() for name in wheel.namelist() if name.endswith(NAME)], [installed])
        deb, = packages().glob("*.deb")
        extract = f'dpkg-deb --fsys-tarfile "$0" | tar -xO ./usr/share/doc/libstuwx/{NAME}'
        self.assertEqual(run("sh", "-c", extract, deb), installed)
