import multiprocessing
import shutil
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support import CHAIN, SAMPLE, SCRATCH, chain_of, deepest

import libst

INHERITED = libst.open(SAMPLE)
PATIENCE = 60


def resolve_in_child(_):
    with libst.open(SAMPLE) as own:
        return [deepest(INHERITED), deepest(own)]


class Process(unittest.TestCase):
    def test_closing_under_other_threads(self):
        program, started = libst.open(SAMPLE), threading.Barrier(5, timeout=PATIENCE)
        symbols = program.symbols()

        def ask_until_closed():
            started.wait()
            with self.assertRaises(libst.ClosedError):
                while True:
                    self.assertEqual((chain_of(deepest(program)), program.symbols()), (CHAIN, symbols))

        with ThreadPoolExecutor(4) as pool:
            askers = [pool.submit(ask_until_closed) for _ in range(4)]
            started.wait()
            with program:
                for _ in range(20):
                    self.assertEqual(chain_of(deepest(program)), CHAIN)
            for asker in askers:
                asker.result()

    def check_children(self):
        with multiprocessing.get_context("fork").Pool(2) as pool:
            answers = pool.map_async(resolve_in_child, range(8)).get(PATIENCE)
        self.assertEqual([chain_of(location) for pair in answers for location in pair], [CHAIN] * 16)

    def test_forked_children(self):
        self.check_children()

    def test_fork_while_another_thread_holds_the_object(self):
        holding, forked = threading.Event(), threading.Event()

        class SlowAddress:
            def __index__(self):
                holding.set()
                forked.wait(PATIENCE)
                return 0

        with ThreadPoolExecutor(1) as pool:
            pool.submit(INHERITED.lookup_many, [SlowAddress()])
            holding.wait(PATIENCE)
            try:
                self.check_children()
            finally:
                forked.set()

    def test_an_object_that_is_dropped_is_closed(self):
        path = str(shutil.copy(SAMPLE, SCRATCH / "dropped.so"))
        program = libst.open(path)
        self.assertIn(path, Path("/proc/self/maps").read_text())
        del program
        self.assertNotIn(path, Path("/proc/self/maps").read_text())
