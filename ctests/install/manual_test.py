"""The installed manual, as a reader gets it from man."""

import functools
import re
import textwrap
import unittest

from support import SCRATCH, commands, files_under, prefix, run, run_transcript

MAIN_CALLS = ["st_obj_open", "st_ar_member_next", "st_addr_to_line", "st_obj_file_start", "uwx_find_source_info",
              "uwx_step", "uwx_self_init_context", "stx_addrs_to_frames", "stx_process_open"]


def manual():
    return prefix() / "share/man"


def home_of(page):
    source = (manual() / page).read_text()
    return source.split()[1] if source.startswith(".so ") else page


@functools.cache
def rendered(page):
    """Any warning is part of the text."""
    return run("man", "--warnings=w", "--local-file", page, cwd=manual(), MANWIDTH="80", LC_ALL="C.UTF-8")


def sections(page):
    _, *parts = re.split(r"(?m)^([A-Z][A-Z ]+)$", rendered(home_of(page)).rsplit("\nlibstuwx ", 1)[0])
    return dict(zip(parts[::2], parts[1::2]))


class Manual(unittest.TestCase):
    def test_man_finds_pages_from_the_command_path(self):
        for page, words in [("st_addr_to_line", "Gives the source line"), ("uwx_find_source_info", "inline_context"),
                            ("libst", "ST_E_ADDR_LINE"), ("libuwx", "UWX_ERR_NOSYM"), ("st-addr2line", "--inlines")]:
            self.assertIn(words, run("env", "-u", "MANPATH", "man", page, PATH=f"{prefix()}/bin:/usr/bin:/bin"))

    def test_no_page_has_a_warning(self):
        for page in set(map(home_of, files_under(manual()))):
            self.assertNotRegex(rendered(page), r"warning:|(?m:^(troff|man|an\S*tmac):)", page)
            self.assertEqual(run("groff", "-man", "-ww", "-z", "-Tps", page, cwd=manual()), "", page)

    def test_every_function_is_described_with_its_result(self):
        for function in run("nm", "-D", "--defined-only", "-j", prefix() / "lib/libst.so").split():
            if not function.startswith("_Z"):
                page = sections(f"man3/{function}.3")
                self.assertRegex(page["DESCRIPTION"], rf"\n +{function}\(\)\n +[A-Z]")
                self.assertTrue(page["RETURN VALUE"].strip(), function)

    def test_errors_are_explained(self):
        page = sections("man3/st_addr_to_line.3")
        self.assertIn("handles are -1", " ".join(page["RETURN VALUE"].split()))
        self.assertIn("ST_E_ADDR_LINE The address has no source line. See st_addr_to_line().",
                      " ".join(page["ERRORS"].split()))

    def test_apropos_finds_calls_by_what_they_do(self):
        index = SCRATCH / "index"
        run("cp", "-R", manual(), index)
        run("mandb", "--quiet", index)
        for words, name in [("source line", "st_addr_to_line"), ("inline chain", "uwx_find_source_info"),
                            ("stack trace", "U_STACK_TRACE"), ("archive", "st_ar_member_next"),
                            ("crash log", "st-addr2line"), ("core file", "st-stack")]:
            self.assertIn(f"{name} (", run("apropos", "--long", "-M", index, words))

    def test_commands_have_full_pages_with_every_option(self):
        for command in commands():
            page = sections(f"man1/{command}.1")
            self.assertLessEqual({"SYNOPSIS", "DESCRIPTION", "EXAMPLES", "ENVIRONMENT", "EXIT STATUS"}, page.keys())
            options = re.findall(r"--[a-z][a-z-]+", run(prefix() / "bin" / command, "--help"))
            self.assertIn("--help", options)
            self.assertEqual([option for option in options if option not in page["OPTIONS"]], [])

    def test_examples_run_as_shown(self):
        for call in MAIN_CALLS:
            self.assertIn("EXAMPLES", sections(f"man3/{call}.3"), call)
        pages = {home_of(f"man3/{page}") for page in files_under(manual() / "man3")}
        for example in filter(None, {sections(page).get("EXAMPLES") for page in pages}):
            introduction, name, source = re.split(r"(?m)^ +Program source: (\S+)$", example)
            with self.subTest(name):
                directory = SCRATCH / "manual" / name
                directory.mkdir(parents=True)
                (directory / name).write_text(textwrap.dedent(source))
                transcript = textwrap.dedent(re.search(r"(?m)^ +\$ .*\n(?:.+\n)*", introduction)[0])
                run_transcript(transcript, cwd=directory, PKG_CONFIG_PATH=f"{prefix()}/lib/pkgconfig")
