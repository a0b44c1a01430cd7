import ctypes
import dataclasses
import os
import pickle
import shutil
import subprocess
import unittest

from support import BUILD_ID, CHAIN, ROOT, SAMPLE, SCRATCH, SOURCES, SYMBOLS, VOLUME, chain_of, compiled, deepest

import libst
from libst import raw

PERIMETER = "_ZN6shapes9perimeterEi"


class Lookups(unittest.TestCase):
    def setUp(self):
        self.program = self.enterContext(libst.open(SAMPLE))

    def test_inline_chain(self):
        location = deepest(self.program)
        self.assertEqual(chain_of(location), CHAIN)
        self.assertEqual({frame.file for frame in location.frames}, {str(SOURCES / "sample.c")})
        self.assertEqual((location.status, location.frames[-1].column), (0, len("\treturn ") + 1))
        self.assertEqual(self.program.lookup(location.address), location)

    def test_batch_keeps_its_order_and_its_misses(self):
        addresses = [VOLUME[0], 1 << 60, SYMBOLS["optional"][0], 2**64 - 1, VOLUME[0]]
        found = self.program.lookup_many(iter(addresses))
        self.assertEqual([location.address for location in found], addresses)
        self.assertEqual([location.frames and location.frames[-1].function for location in found],
                         ["volume", (), "optional", (), "volume"])
        self.assertEqual(found[1].status, raw.ST_E_TEXT_ADDR)
        self.assertEqual(self.program.lookup_many([]), [])
        self.assertEqual(self.program.lookup_many([1 << 60]), [found[1]])

    def test_batch_of_many_blocks(self):
        singles = [self.program.lookup(address) for address in VOLUME]
        self.assertEqual(self.program.lookup_many(list(VOLUME) * 1000), singles * 1000)

    def test_results_are_frozen_values(self):
        location = deepest(self.program)
        self.program.close()
        frame = location.frames[0]
        self.assertEqual(frame, libst.Frame(**dataclasses.asdict(frame)))
        self.assertEqual({pickle.loads(pickle.dumps(location))}, {location})
        with self.assertRaises(dataclasses.FrozenInstanceError):
            frame.line = 1

    def test_demangling(self):
        address = SYMBOLS[PERIMETER][0]
        frame, = self.program.lookup(address).frames
        self.assertEqual((frame.function, frame.raw_name), ("shapes::perimeter", PERIMETER))
        self.assertEqual(self.program.symbol("shapes::perimeter"), self.program.symbol(PERIMETER))
        with libst.open(SAMPLE, demangle=False) as mangled:
            self.assertEqual(mangled.lookup(address).frames[0].function, PERIMETER)
            self.assertEqual(mangled.symbol_at(address).name, PERIMETER)

    def test_symbols(self):
        expected = [
            libst.Symbol("volume", *SYMBOLS["volume"], raw.stProc, raw.scText, True, False),
            libst.Symbol("optional", *SYMBOLS["optional"], raw.stProc, raw.scText, True, True),
            libst.Symbol("counter", *SYMBOLS["counter"], raw.stGlobal, raw.scData, True, False),
            libst.Symbol("hidden_total", *SYMBOLS["hidden_total"], raw.stStatic, raw.scData, False, False),
        ]
        self.assertEqual([self.program.symbol(symbol.name) for symbol in expected], expected)
        self.assertEqual([self.program.symbol_at(symbol.value + 1) for symbol in expected], expected)
        self.assertLess(set(expected), set(self.program.symbols()))

    def test_procedures_and_files(self):
        volume = libst.Procedure("volume", *SYMBOLS["volume"], str(SOURCES / "sample.c"), 8, 11)
        self.assertEqual(self.program.procedure_at(VOLUME[-1]), volume)
        procedures = self.program.procedures()
        self.assertIn(volume, procedures)
        self.assertEqual(procedures, sorted(procedures, key=lambda procedure: procedure.address))
        self.assertLessEqual({libst.SourceFile(volume.file, "C"), libst.SourceFile(str(SOURCES / "shapes.cc"), "Cxx")},
                             set(self.program.files()))

    def test_a_function_with_a_cold_part_is_listed_once(self):
        with libst.open(SOURCES.parents[2] / "testdata/elf/built/gcc", demangle=False) as program:
            self.assertEqual([procedure.name for procedure in program.procedures()].count("_Z5outeri"), 1)

    def test_making_addresses(self):
        self.assertEqual(self.program.line_addresses("sample.c", 13), [SYMBOLS["optional"][0]])
        self.assertIn(VOLUME[0], self.program.section(".text"))
        self.assertIn(VOLUME[0], self.program.text)
        self.assertEqual(self.program.offset_address(VOLUME[0]), VOLUME[0])
        running = ctypes.cast(ctypes.CDLL(str(SAMPLE)).volume, ctypes.c_void_p).value
        self.assertEqual(libst.runtime_address(running), (str(SAMPLE.resolve()), VOLUME[0]))

    def test_facts(self):
        self.assertEqual((self.program.name, self.program.path), (str(SAMPLE), str(SAMPLE)))
        self.assertEqual((self.program.is_archive, self.program.is_stripped), (False, False))
        self.assertEqual(self.program.build_id.hex(), BUILD_ID)
        with libst.open(compiled("plain.o", "-c", SOURCES / "sample.c")) as plain:
            self.assertIsNone(plain.build_id)


class OtherFiles(unittest.TestCase):
    def test_names_that_are_not_utf8(self):
        source = shutil.copy(os.fsencode(SOURCES / "sample.c"), os.fsencode(SCRATCH) + b"/caf\xe9.c")
        path = compiled(os.fsdecode(b"caf\xe9.o"), "-c", source)
        for spelling in (path, str(path), os.fsencode(path)):
            with libst.open(spelling) as program:
                self.assertEqual(os.fsencode(program.lookup(0).frames[0].file), source)
                self.assertEqual(program.name, str(path))

    def test_debug_path(self):
        debug = SCRATCH / f"debug/.build-id/{BUILD_ID[:2]}/{BUILD_ID[2:]}.debug"
        debug.parent.mkdir(parents=True)
        subprocess.run(["objcopy", "--only-keep-debug", SAMPLE, debug], check=True)
        subprocess.run(["objcopy", "--strip-all", SAMPLE, SCRATCH / "stripped.so"], check=True)
        with libst.open(SCRATCH / "stripped.so") as program:
            location = program.lookup(VOLUME[0])
            self.assertEqual((chain_of(location), location.status), ([("volume", 0)], raw.ST_E_NO_LINES))
        libst.set_debug_path(SCRATCH / "nowhere", SCRATCH / "debug")
        self.addCleanup(libst.set_debug_path)
        with libst.open(SCRATCH / "stripped.so") as program:
            program.prepare()
            self.assertEqual(chain_of(deepest(program)), CHAIN)
            self.assertIn(libst.DebugFile(str(debug), raw.STX_ROLE_DEBUG, raw.STX_FILE_USED), program.debug_files())

    def test_ecoff(self):
        with libst.open(ROOT / "testdata/ecoff/program") as program:
            main = program.symbol("main")
            self.assertEqual(program.lookup(main.value).frames[0].function, "main")
            self.assertIn(main, program.symbols())
            self.assertIn(program.procedure_at(main.value), program.procedures())
        with self.assertRaises(libst.FormatError):
            libst.open(ROOT / "testdata/ecoff/future-object")
        libst.open(ROOT / "testdata/ecoff/future-object", force=True).close()

    def test_no_symbols_make_empty_lists(self):
        with libst.open(ROOT / "testdata/ecoff/stripped") as program:
            self.assertTrue(program.is_stripped)
            self.assertEqual((program.files(), program.procedures(), program.symbols()), ([], [], []))
