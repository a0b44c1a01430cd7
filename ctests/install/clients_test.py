"""Clients of the installed libraries that are not linked in the usual way."""

import unittest

from support import CHAIN, CLIENTS, PYTHON, SCRATCH, pkg_config, prefix, run, subject


def static_flags(*packages):
    return pkg_config(prefix() / "lib", "--static", "--cflags", "--libs", *packages)


def dlopen_client(library, **variables):
    run("cc", "-Wall", "-Wextra", "-Werror", "-o", "dlopen_client", CLIENTS / "dlopen_client.c", "-ldl")
    return run("./dlopen_client", library, *subject(), **variables)


class Loading(unittest.TestCase):
    def test_dlopen(self):
        for name in ("libstuwx.so.1", "libst.so", "libuwx.so"):
            self.assertEqual(dlopen_client(name, LD_LIBRARY_PATH=f"{prefix()}/lib"), CHAIN)

    def test_plain_ctypes(self):
        library = prefix() / "lib/libst.so"
        self.assertEqual(run(PYTHON, "-I", CLIENTS / "ctypes_client.py", library, *subject()), "area 2\n")


class StaticLibrary(unittest.TestCase):
    def test_shows_what_the_shared_one_does(self):
        def defined(*arguments):
            return sorted(run("nm", "--defined-only", "--extern-only", "-j", *arguments, cwd=prefix() / "lib").split())

        self.assertEqual(defined("libst.a"), defined("-D", "libst.so"))

    def test_leaves_its_host_alone(self):
        flags = static_flags("libst", "libuwx")
        for linking in (["-static", *flags], ["-Wl,--gc-sections,-Bstatic", *flags, "-Wl,-Bdynamic"]):
            run("cc", "-Wall", "-Wextra", "-Werror", "-o", "static_host", CLIENTS / "static_host.c", *linking)
            self.assertEqual(run("./static_host"), "constructor 0, thread 0, stack bounded\n")

    def test_inside_a_shared_object(self):
        run("cc", "-shared", "-o", "plugin.so", "-Wl,-u,uwx_init,-Bstatic", *static_flags("libuwx"), "-Wl,-Bdynamic")
        self.assertNotIn("[libstuwx.so.1]", run("readelf", "-d", "plugin.so"))
        self.assertEqual(dlopen_client(SCRATCH / "plugin.so"), CHAIN)
