import errno
import subprocess
import unittest

from support import CHAIN, ROOT, SCRATCH, SOURCES, chain_of, compiled, deepest

import libst
from libst import raw

SAMPLE_OBJECT = compiled("sample.o", "-c", SOURCES / "sample.c")
SHAPES_OBJECT = compiled("shapes.o", "-c", SOURCES / "shapes.cc")


def archived(name, *members, options="rc"):
    (SCRATCH / name).unlink(missing_ok=True)
    subprocess.run(["ar", options, SCRATCH / name, *members], check=True, capture_output=True)
    return SCRATCH / name


class Archives(unittest.TestCase):
    def test_members_answer_in_any_order(self):
        with libst.open(archived("mixed.a", SAMPLE_OBJECT, SOURCES / "sample.c", SHAPES_OBJECT)) as archive:
            self.assertTrue(archive.is_archive)
            sample, shapes = archive.members()
            self.assertEqual((sample.name, shapes.name, shapes.path), ("sample.o", "shapes.o", archive.path))
            for _ in range(2):
                self.assertEqual(shapes.lookup(0).frames[0].function, "shapes::perimeter")
                self.assertRaises(libst.NotFoundError, shapes.symbol, "hidden_total")
                self.assertEqual(chain_of(deepest(sample, sample.section(".text"))), CHAIN)
                self.assertEqual(sample.symbol("hidden_total").size, 16)
            self.assertEqual([member.name for member in archive.members()], ["sample.o", "shapes.o"])
            with self.assertRaises(libst.Error) as caught:
                archive.symbols()
            self.assertEqual(caught.exception.status, raw.ST_E_ARCHIVE_OP)
        self.assertRaises(libst.ClosedError, sample.symbols)

    def test_empty_archive(self):
        with libst.open(ROOT / "testdata/archive/empty.a") as archive:
            self.assertEqual(list(archive.members()), [])

    def test_damaged_member(self):
        (SCRATCH / "cut.o").write_bytes(SAMPLE_OBJECT.read_bytes()[:40])
        with libst.open(archived("damaged.a", SCRATCH / "cut.o", SHAPES_OBJECT, options="rcS")) as archive:
            self.assertRaisesRegex(libst.FormatError, "member 1: the file is damaged", list, archive.members())
            errors = []
            self.assertEqual([member.name for member in archive.members(errors.append)], ["shapes.o"])
            self.assertEqual([error.status for error in errors], [raw.ST_E_OBJECT_INVALID])

    def test_truncated_archive_ends(self):
        path = archived("truncated.a", SHAPES_OBJECT, SAMPLE_OBJECT)
        path.write_bytes(path.read_bytes()[:-1000])
        with libst.open(path) as archive:
            errors = []
            self.assertEqual([member.name for member in archive.members(errors.append)], ["shapes.o"])
            self.assertEqual([error.status for error in errors], [raw.ST_E_OBJECT_INVALID])

    def test_going_back_in_an_archive_that_was_replaced(self):
        with libst.open(archived("changing.a", SAMPLE_OBJECT, SHAPES_OBJECT)) as archive:
            sample, _ = archive.members()
            archived("changing.a", SHAPES_OBJECT)
            with self.assertRaises(OSError) as caught:
                sample.symbols()
            self.assertEqual(caught.exception.errno, errno.ESTALE)
