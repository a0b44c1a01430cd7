"""HP's two-level line tables in real libraries, which no other tool reads."""

import csv
import unittest
from pathlib import Path

import inputs
import library

SAMPLES = Path("../shared/samples/hpux-ia64")


@unittest.skipUnless(SAMPLES.is_dir(), f"{SAMPLES} is absent")
class HpuxTest(unittest.TestCase):
    def test_entries_of_liblzma_are_where_its_source_has_them(self):
        with open(SAMPLES / "liblzma-5.0.5.so.lines.tsv") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        self.assertEqual(len(rows), 276)
        answers = library.ours(SAMPLES / "liblzma-5.0.5.so", [int(row["address"], 16) for row in rows])
        for row, answer in zip(rows, answers, strict=True):
            for function, file, line in (answer.chain[0], (answer.proc, answer.file, answer.line)):
                self.assertEqual((function, line), (row["function"], int(row["line"])))
                self.assertTrue(file.endswith("/" + row["file"].removeprefix("../")), (file, row))

    def test_hp_and_gcc_tables_in_one_file(self):
        path = SAMPLES / "PNG.so"
        entries = [start for start, _ in inputs.function_ranges(path)]
        by_gcc = by_hp = 0
        for answer, theirs in zip(library.ours(path, entries), library.addr2line("addr2line", path, entries),
                                  strict=True):
            if theirs[0].line:
                self.assertEqual((answer.file, answer.line), theirs[0][1:])
                by_gcc += 1
            elif theirs[0].file.endswith(".c"):  # GNU knows only the file, from the symbol table
                self.assertEqual(Path(answer.file).name, Path(theirs[0].file).name)
                self.assertGreater(answer.line, 0)
                by_hp += 1
        self.assertGreater(by_gcc, 10)
        self.assertGreater(by_hp, 50)
