import errno
import pickle
import unittest

from support import SAMPLE, SCRATCH, SOURCES, VOLUME

import libst
from libst import raw


class Errors(unittest.TestCase):
    def fails(self, kind, status, call, *arguments):
        with self.assertRaises(kind) as caught:
            call(*arguments)
        copy = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((type(copy), copy.status, str(copy)), (kind, status, str(caught.exception)))
        return caught.exception

    def test_errno_is_the_matching_oserror(self):
        error = self.fails(FileNotFoundError, errno.ENOENT, libst.open, SCRATCH / "absent")
        self.assertEqual((error.errno, error.filename), (errno.ENOENT, str(SCRATCH / "absent")))
        self.fails(NotADirectoryError, errno.ENOTDIR, libst.open, SAMPLE / "below")

    def test_files_that_are_no_objects(self):
        error = self.fails(libst.FormatError, raw.ST_E_FILE, libst.open, SOURCES / "sample.c")
        self.assertEqual(str(error), f"{SOURCES}/sample.c: not a regular file in a supported object format")
        (SCRATCH / "short").write_bytes(SAMPLE.read_bytes()[:40])
        self.fails(libst.FormatError, raw.ST_E_OBJECT_INVALID, libst.open, SCRATCH / "short")

    def test_misses(self):
        with libst.open(SAMPLE) as program:
            error = self.fails(libst.NotFoundError, raw.ST_E_TEXT_ADDR, program.lookup, 1 << 60)
            self.assertIsInstance(error, LookupError)
            self.assertIn(f"0x1000000000000000 in {SAMPLE}", str(error))
            self.fails(libst.NotFoundError, raw.ST_E_TEXT_ADDR, program.procedure_at, 1 << 60)
            self.fails(libst.NotFoundError, raw.ST_E_INVALID_ADDR, program.symbol_at, 1 << 60)
            self.fails(libst.NotFoundError, raw.ST_E_NAME_SYM, program.symbol, "absent")
            self.fails(libst.NotFoundError, raw.ST_E_SECTION_NAME, program.section, ".absent")
            self.fails(libst.NotFoundError, raw.ST_E_LINE_ADDR, program.line_addresses, "sample.c", 1)
            self.fails(libst.Error, raw.ST_E_NOT_ARCHIVE, list, program.members())

    def test_arguments_are_never_cut_short(self):
        self.assertRaises(ValueError, libst.open, f"{SAMPLE}\0")
        self.assertRaises(TypeError, libst.open, 3)
        self.assertRaises(ValueError, libst.set_debug_path, "a:b")
        with libst.open(SAMPLE) as program:
            self.assertRaises(ValueError, program.symbol, "volume\0")
            self.assertRaises(OverflowError, program.line_addresses, "sample.c", 2**32 + 13)
            for call in (program.lookup, program.procedure_at, program.symbol_at, program.offset_address):
                self.assertRaises(OverflowError, call, -1)
                self.assertRaises(OverflowError, call, 2**64 + VOLUME[0])
                self.assertRaises(TypeError, call, "0x10")

    def test_use_after_close(self):
        with libst.open(SAMPLE) as program:
            self.assertFalse(program.closed)
        self.assertTrue(program.closed)
        program.close()
        for call in (program.files, program.procedures, program.symbols, program.prepare, program.debug_files,
                     lambda: program.lookup(VOLUME[0]), lambda: program.lookup_many([]), lambda: program.build_id,
                     lambda: program.symbol("volume"), lambda: next(program.members())):
            self.assertIsInstance(self.fails(libst.ClosedError, raw.ST_E_INVALID_OBJ, call), ValueError)
