"""Under each name, the command answers requests as the real tool does."""

import json
import re
import unittest

import inputs
from support import LINES, SCRATCH, link, output, run, symbols, victim

ORDER, STOCK = "_ZN4shop5orderEPi", "_ZN4shop5stockE"


class Gnu(unittest.TestCase):
    def check(self, *arguments, text=""):
        with self.subTest(arguments=arguments, text=text):
            ours, theirs = (run(tool, "-e", victim("g++", "-rdynamic"), *arguments, text=text)
                            for tool in (link("addr2line"), "addr2line"))
            self.assertEqual((ours.stdout, ours.returncode, bool(ours.stderr)),
                             (theirs.stdout, theirs.returncode, bool(theirs.stderr)))

    def test_requests(self):
        main = symbols(victim("g++", "-rdynamic"))["main"]
        requests = ["main", "main+10", "main+0x10", "main+010", "main + 4", "main+", "main x", " main", "absent",
                    "absent+4", "shop::order(int*)+1", ",", "-1", "", "0x", "f" * 16, "1" * 17,
                    f"{main:016x}", f"{main:x},", f"{main:x}: x", f"{main:#x}+4", f"{main:x}\r"]
        self.check("-afiC", text="\n".join(requests) + "\n")
        self.check("-apf", "--", *requests)
        self.check(STOCK)

    def test_options(self):
        (SCRATCH / "outer").write_text(f"-f '@in ner' {ORDER}\\+1\n")
        (SCRATCH / "in ner").write_text('"-"s -C')
        for options in ("@outer", "@absent", "--demangle=none", "--demangle=rust", "--demangle=gnu-v3",
                        "--demangle=auto", "--demangle=dlang", "--demangle=lucid", "--demangle=", "--d", "--de",
                        "--recursion-limit", "--no-recursion-limit", "--recurse-limit", "--no", "-rR", "-b nonsense",
                        "-b elf64-little", "-j .comment 0", "-j .absent", "--f --s .comment", "-x"):
            self.check(*options.split(), "-f", ORDER)


def comparable(answers):
    """Leaves out the start of an inlined call, and a declaration's file, which LLVM misses in GCC's DWARF 5."""
    answers = re.sub(r'"StartAddress":"\w*"(?=[^}]*},{)', "", answers)
    return re.sub(r'"StartFileName":"[^"]*"', "", answers).splitlines()


class Llvm(unittest.TestCase):
    def both(self, *arguments, text=""):
        return [output(tool, *arguments, text=text) for tool in (link("llvm-symbolizer"), "llvm-symbolizer-22")]

    def test_styles(self):
        for program in (victim("g++", "-rdynamic"), victim("clang++-22")):
            at = symbols(program)
            requests = [f'CODE "{program}" {address:#x}' for address in range(at[ORDER], at[ORDER] + 64)]
            requests += [f"'{program}' {at['_start']:#x}", f"{program} {at[STOCK]:#x}",
                         f"DATA {program} 0", f"{program} 0"]
            if program == victim("clang++-22"):  # LLVM finds few of GCC's declarations
                requests.append(f"DATA {program} {at[STOCK]}")
            for style in ("LLVM", "GNU", "JSON"):
                for options in ([], ["--no-inlines", "--no-demangle"]):
                    with self.subTest(program=program, style=style, options=options):
                        ours, theirs = self.both(f"--output-style={style}", *options, text="\n".join(requests))
                        self.assertEqual(comparable(ours), comparable(theirs))

    def test_what_has_no_answer(self):
        self.assertEqual(*self.both(text='\nnonsense\nCODE absent 0x1\nCODE "open 0x1\n'))

    def test_arguments_make_an_array(self):
        program = victim("g++", "-rdynamic")
        self.assertEqual(*self.both("--output-style=JSON", "-e", program, "0", hex(symbols(program)["main"])))

    def test_start_lines_in_a_large_program(self):
        path = inputs.installed("python")
        text = "".join(f"{address:#x}\n" for address in inputs.sample_addresses(path, 300))
        ours, theirs = ([[frame["StartLine"] for frame in json.loads(line)["Symbol"]]
                         for line in answers.splitlines()]
                        for answers in self.both("--output-style=JSON", "-e", path, text=text))
        self.assertEqual(ours, theirs)

    def test_a_declaration_holds_for_the_whole_variable(self):
        for program in (victim("g++", "-rdynamic"), victim("g++", "-gdwarf-2"), victim("clang++-22", "-gsplit-dwarf")):
            answer = output(link("llvm-symbolizer"), f"DATA {program} {symbols(program)[STOCK] + 9}")
            self.assertRegex(answer, rf"^shop::stock\n\d+ 16\n/.*/victim\.cc:{LINES['stock']}\n\n$")
