import unittest

from support import SCRATCH, files_under, make, pkg_config, prefix, run


class Install(unittest.TestCase):
    def test_staging_and_uninstalling(self):
        stage = SCRATCH / "it's staged"
        settings = [f"DESTDIR={stage}", "PREFIX=/opt/r & d", "LIBDIR=/opt/lib64"]
        for _ in range(2):
            make("install", *settings)
        self.assertEqual(files_under(stage / "opt/lib64"), [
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


class Manual(unittest.TestCase):
    def test_man_finds_pages_from_the_command_path(self):
        for page, words in [("st_addr_to_line", "Gives the source line"), ("uwx_find_source_info", "inline_context"),
                            ("libst", "ST_E_ADDR_LINE"), ("libuwx", "UWX_ERR_NOSYM"), ("st-addr2line", "--inlines")]:
            self.assertIn(words, run("env", "-u", "MANPATH", "man", page, PATH=f"{prefix()}/bin:/usr/bin:/bin"))

    def test_every_function_is_described_without_a_warning(self):
        manual, texts = prefix() / "share/man", {}
        for page in files_under(manual):
            source = (manual / page).read_text()
            target = source.split()[1] if source.startswith(".so ") else page
            if target not in texts:
                for device in ("-Tutf8", "-Tps"):
                    self.assertEqual(run("groff", "-man", "-ww", "-z", device, target, cwd=manual), "", target)
                texts[target] = run("groff", "-man", "-Tascii", "-P-cbou", target, cwd=manual)
            texts[page] = texts[target]
        for function in run("nm", "-D", "--defined-only", "-j", prefix() / "lib/libst.so").split():
            self.assertRegex(texts[f"man3/{function}.3"], rf"\n +{function}\(\)\n +[A-Z]")
