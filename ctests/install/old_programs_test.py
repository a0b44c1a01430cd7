"""Programs written as on Tru64 and HP-UX, built from an installed prefix with their old link lines."""

import itertools
import re
import unittest

from support import CLIENTS, SCRATCH, pkg_config, prefix, run

LANGUAGES = {"c89": ["cc", "-xc", "-std=c89"], "c++": ["c++", "-xc++", "-std=c++98"]}
STRICT = ["-g", "-pedantic", "-Wall", "-Wextra", "-Werror"]


def flags(*packages):
    return pkg_config(prefix() / "lib", "--cflags", "--libs", *packages)


def static_flags(*packages):
    return ["-Wl,-Bstatic", *flags("--static", *packages), "-Wl,-Bdynamic"]


def source(text, name="old.c"):
    (SCRATCH / name).write_text(text)
    return name


class Tracers(unittest.TestCase):
    def check(self, name, variable, libraries, traces):
        example = prefix() / f"share/doc/libstuwx/examples/{name}.c"
        for language, level in itertools.product(LANGUAGES, ("-O0", "-O2")):
            with self.subTest(language=language, level=level):
                # The flags come first, as they do when they are part of CC.
                run(*LANGUAGES[language], *variable, *STRICT, level, "-o", name, example, CLIENTS / "witness.c",
                    "-Wl,--wrap=st_obj_open,--wrap=uwx_init", *libraries)
                found = re.findall(r"((?:glibc .*\n)+)(?:in .*\n)?(.*)\n((?:0x.*\n)+)", run(f"./{name}"))
                self.assertEqual(len(found), traces)
                for glibcs, first, callers in found:
                    self.assertRegex(first, rf"^0x\w+ \w*print_stack\w* \[\S*{name}.c:\d+\]")
                    self.assertEqual(re.findall(r"^0x\w+", callers, re.M), re.findall(r"0x\w+", glibcs))
                    self.assertRegex(callers, r" _start\b")

    def test_tru64(self):
        self.check("tru64_tracer", ["-no-pie", *flags("libst-tru64")], ["-lexc", "-lst", "-lmld"], 2)

    def test_hpux(self):
        self.check("hpux_tracer", flags("libuwx-hpux"), ["-lunwind", "-lcl"], 1)


class Habits(unittest.TestCase):
    def test_headers(self):
        roots = [prefix() / "include/libst" / system for system in ("tru64", "hpux")]
        names = [path.relative_to(root) for root in roots for path in sorted(root.rglob("*.h"))]
        self.assertEqual(len(names), 11)
        includes = [f"#include <{name}>\n" for name in names]
        use = """void use(ucontext_t *u, struct sigcontext *c) {
            int (*step)(PRUNTIME_FUNCTION, PCONTEXT) = exc_virtual_unwind;
            unwind(&u->uc_mcontext, 0); unwind(c, 0); exc_capture_context(&u->uc_mcontext); step(0, c);
            if (exc_virtual_unwind(0, &u->uc_mcontext)) c->__XSE(sc_pc) = c->sc_sp + c->sc_traparg_a0;
            MLD_demangle_string(__cxa_demangle("", 0, 0, 0), 0, 0, stProc); U_STACK_TRACE(); dlopen("", RTLD_NOW);
        }
        extern unsigned long exc_capture_context(PCONTEXT);\n"""
        # As plain include directories, so that their warnings show.
        cflags = [flag.replace("-isystem", "-I") for flag in
                  pkg_config(prefix() / "lib", "--cflags", "libst-tru64", "libuwx-hpux")]
        for compiler, order in itertools.product(LANGUAGES.values(), (includes, includes[::-1] * 2)):
            run(*compiler, "-Wall", "-Wextra", "-Werror", *cflags, "-fsyntax-only", source("".join(order) + use))

    def test_own_header_of_the_same_name_prevails(self):
        (SCRATCH / "own").mkdir()
        source("typedef int own;\n", "own/obj.h")
        run("cc", *flags("libst-tru64"), "-Iown", "-fsyntax-only", source("#include <obj.h>\nown variable;\n"))

    def test_stack_trace_declared_in_cxx(self):
        program = source("extern void U_STACK_TRACE(void);\nint main() { U_STACK_TRACE(); return 0; }\n", "old.cc")
        for libraries in ([*flags("libuwx-hpux"), "-lcl"], static_flags("libuwx-hpux")):
            run("c++", "-o", "old", program, *libraries)
            self.assertRegex(run("./old"), r"^\(0\) 0x\w+ main ")

    def test_in_a_shared_library(self):
        library = source("#include <dlfcn.h>\n#include <excpt.h>\n"
                         "int walk(void) { CONTEXT c; exc_capture_context(&c); unwind(&c, 0);"
                         " return dlmodinfo(c.sc_pc, 0, 0, 0, 0, 0) == dlgetmodinfo(-2, 0, 0, 0, 0, 0); }\n", "walk.c")
        run("cc", "-shared", "-fPIC", "-Wl,-z,defs", "-o", "libwalk.so", library, *flags("libst-tru64", "libuwx-hpux"))
        run("cc", "-o", "old", source("int walk(void);\nint main(void) { return walk() + 6; }\n"), "./libwalk.so")
        run("./old", status=7)


class StandIns(unittest.TestCase):
    NAMES = ["exc_capture_context", "exc_virtual_unwind", "unwind", "dlmodinfo", "dlgetmodinfo", "dlget", "dlgetname",
             "_Z13U_STACK_TRACEv"]

    def build(self, names):
        source("".join(f"int {name}(void) {{ return 1; }}\n" for name in names), "ported.c")
        run("cc", "-fPIC", "-c", "ported.c")
        return source("".join(f"int {name}(void);\n" for name in names) + "#include <uwx.h>\n"
                      f"int main(void) {{ return uwx_free(0) + {' + '.join(name + '()' for name in names)}; }}\n")

    def test_later_libraries_keep_theirs_without_the_packages(self):
        program = self.build(self.NAMES)
        run("cc", "-shared", "-o", "libported.so", "ported.o")
        run("ar", "rc", "libported.a", "ported.o")
        for libraries in ([*flags("libuwx"), "./libported.so"], [*static_flags("libuwx"), "libported.a"]):
            run("cc", "-o", "old", program, *libraries)
            run("./old", status=len(self.NAMES))

    def test_a_program_keeps_its_own_with_the_packages(self):
        program = self.build([*self.NAMES, "MLD_demangle_string"])
        for libraries in (flags, static_flags):
            run("cc", "-o", "old", program, *libraries("libst-tru64", "libuwx-hpux"), "ported.o")
            run("./old", status=len(self.NAMES) + 1)
