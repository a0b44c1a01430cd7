"""The installed examples, built by pkg-config alone in each way of linking."""

import re
import signal
import unittest

from support import ROOT, SCRATCH, packages, pkg_config, prefix, run, subject

PACKAGES = {"st": "libst", "stx": "libst", "tru64": "libst-tru64", "hpux": "libuwx-hpux"}


def expectations():
    """Maps each example to its arguments, its exit status and a pattern for its output."""
    module, address = subject()
    itanium = ROOT / "testdata/ia64"
    return {
        "crash_reporter": ([], -signal.SIGSEGV, r"(?s) balance_of .*crash_reporter.c:\d+.* total .* main "),
        "hpux_tracer": ([], 0, r"(?s) print_stack \[\S*hpux_tracer.c:\d+\] in /\S*hpux_tracer\n.* work .* main "),
        "ia64_trace": ([itanium / "walk-be", itanium / "walk.stack"], 0,
                       re.escape((itanium / "walk.trace").read_text())),
        "leak_tracer": ([], 0, r"(?s)100 bytes leaked from\n  make_greeting at \S*leak_tracer.c:\d+\n  main at"),
        "st_list_archive": (["subject.a"], 0, r"subject.o: text [1-9]\d*, data 0, bss 0"),
        "st_walk_archive": (["subject.a"], 0, r"subject.c \(C\)\n +area"),
        "st_where": ([module, address], 0, r"area at \S*subject.c:2\n"),
        "stx_batch": ([module, address], 0, r"square at \S*subject.c:2\n\w+: area at \S*subject.c:3\n"),
        "stx_stacks": ([], 0, r"  wait_for_ever\n  start_child\n  main\n"),
        "tru64_tracer": ([], 0, r"(?s) print_stack \[\S*tru64_tracer.c:\d+\]\n.* main .* on_signal .* work .* main "),
        "uwx_inline_chain": ([module, address], 0,
                             r"square at \S*subject.c:2\n  inlined into area at \S*subject.c:3\n"),
        "uwx_step_frames": ([], 0, r"ip 4030, sp 8000\nip 4150, sp 8020\nip 4270, sp 8040\n"),
    }


class Examples(unittest.TestCase):
    def check(self, root, flags_for, shared, leave_out=(), **variables):
        sources, expected = root / "share/doc/libstuwx/examples", expectations()
        self.assertCountEqual([source.stem for source in sources.glob("*.c")], expected)
        for name in expected.keys() - leave_out:
            with self.subTest(name):
                arguments, status, pattern = expected[name]
                package = PACKAGES.get(name.split("_")[0], "libuwx")
                flags = flags_for(package) + ["-no-pie"] * (package == "libst-tru64")
                self.assertEqual(run("cc", "-g", "-Wall", "-Wextra", "-o", name, sources / f"{name}.c", *flags), "")
                self.assertEqual("[libstuwx.so.1]" in run("readelf", "-d", name), shared)
                output = run("prlimit", "--core=0", f"./{name}", *arguments, status=status, **variables)
                self.assertRegex(output, pattern)

    def static_flags(self, package):
        return pkg_config(prefix() / "lib", "--static", "--cflags", "--libs", package)

    def test_shared(self):
        self.check(prefix(), lambda package: pkg_config(prefix() / "lib", "--cflags", "--libs", package), True)

    def test_static_library(self):
        self.check(prefix(), lambda package: ["-Wl,-Bstatic", *self.static_flags(package), "-Wl,-Bdynamic"], False)

    def test_static_program(self):
        # The leak tracer replaces malloc and calls glibc's, which a static glibc does not allow.
        self.check(prefix(), lambda package: ["-static", *self.static_flags(package)], False, {"leak_tracer"})

    def test_unpacked_deb(self):
        deb, = packages().glob("*.deb")
        root = SCRATCH / "deb"
        run("dpkg-deb", "--raw-extract", deb, root)
        run("md5sum", "--check", "DEBIAN/md5sums", cwd=root)
        self.assertRegex(run("dpkg-deb", "--field", deb, "Depends", "Conflicts"),
                         "Depends: libc6.*\nConflicts: libst-dev")
        self.assertIn("st_addr_to_line()", run("man", "-M", root / "usr/share/man", "st_addr_to_line"))
        self.assertIn("area", run(root / "usr/bin/st-addr2line", "-fie", *subject()))
        libdir, = root.glob("usr/lib/*-linux-gnu")

        def flags(*arguments):
            return pkg_config(libdir, "--cflags", "--libs", *arguments, PKG_CONFIG_SYSROOT_DIR=str(root))

        self.assertNotIn("rpath", " ".join(flags("libst")))
        self.check(root / "usr", flags, True, LD_LIBRARY_PATH=str(libdir))
        self.check(root / "usr", lambda package: ["-Wl,-Bstatic", *flags("--static", package), "-Wl,-Bdynamic"], False)
