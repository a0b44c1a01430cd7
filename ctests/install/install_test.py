import unittest

from support import SCRATCH, VERSION, commands, files_under, make, pkg_config, prefix, run


class Install(unittest.TestCase):
    def test_staging_and_uninstalling(self):
        stage = SCRATCH / "it's staged"
        settings = [f"DESTDIR={stage}", "PREFIX=/opt/r & d", "LIBDIR=/opt/lib64"]
        for _ in range(2):
            make("install", *settings)
        self.assertEqual(files_under(stage / "opt/lib64"), [
            *(f"cmake/{name}/{name}-config{part}.cmake" for name in ("libst", "libuwx") for part in ("-version", "")),
            *(f"libst-tru64/{name}" for name in ("libexc.a", "libmld.a", "libst-tru64.a", "libst-tru64.o")),
            "libst.a", "libst.so", "libstuwx.so.1",
            *(f"libuwx-hpux/{name}" for name in ("libcl.a", "libunwind.a", "libuwx-hpux.a", "libuwx-hpux.o")),
            "libuwx.a", "libuwx.so",
            "pkgconfig/libst-tru64.pc", "pkgconfig/libst.pc", "pkgconfig/libuwx-hpux.pc", "pkgconfig/libuwx.pc"])
        self.assertEqual([path.name for path in (stage / "opt/r & d/include").iterdir()], ["libst"])
        self.assertEqual(pkg_config(stage / "opt/lib64", "--cflags", "--libs", "libuwx"),
                         ["-I/opt/r & d/include/libst", "-L/opt/lib64", "-Wl,-rpath,/opt/lib64", "-luwx"])
        for name in ("addr2line", "llvm-symbolizer"):
            link = stage / "opt/r & d/libexec/libstuwx" / name
            self.assertEqual(link.resolve(), stage / "opt/r & d/bin/st-addr2line")
        (stage / "opt/lib64/libother.so").touch()
        for _ in range(2):
            make("uninstall", *settings)
        self.assertEqual(files_under(stage), ["opt/lib64/libother.so"])
        self.assertEqual(list(stage.rglob("libst*")), [])

    def test_another_libst_is_left_alone(self):
        foreign = SCRATCH / "threads/lib/libst.a"
        foreign.parent.mkdir(parents=True)
        foreign.write_text("State Threads")
        for goal in ("install", "uninstall"):
            self.assertIn("another project's libst", make(goal, f"PREFIX={SCRATCH}/threads", status=2))
        self.assertEqual((files_under(SCRATCH / "threads"), foreign.read_text()), (["lib/libst.a"], "State Threads"))

    def test_relative_prefix(self):
        self.assertIn("absolute", make("install", f"DESTDIR={SCRATCH}/", "PREFIX=here", status=2))

    def test_everything_gives_one_version(self):
        self.assertEqual(pkg_config(prefix() / "lib", "--modversion", "libst", "libuwx", "libst-tru64", "libuwx-hpux"),
                         [VERSION] * 4)
        for command in commands():
            self.assertIn(VERSION, run(prefix() / "bin" / command, "--version").split())
