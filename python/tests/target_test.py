import ctypes
import os
import subprocess
import sys
import time
import unittest
from pathlib import Path

import support  # noqa: F401 (it says where the library is)

import libst

SLEEPER = "import os; print(flush=True); os.read(0, 1)"


class Target(unittest.TestCase):
    def test_addresses_of_this_process(self):
        address = ctypes.cast(ctypes.CDLL(None).getpgrp, ctypes.c_void_p).value
        with libst.open_process() as process:
            known, unknown = process.lookup_many([address, 8])
            library, = (module for module in process.modules() if module.start <= address < module.end)
            process.refresh()
        self.assertIn("getpgrp", known.frames[-1].function)
        self.assertEqual((unknown.frames, unknown.status), ((), libst.raw.ST_E_ADDR_OBJ))
        self.assertEqual((library.path, address - library.bias), libst.runtime_address(address))
        with libst.open(library.path) as opened:
            self.assertEqual(library.build_id, opened.build_id)
        self.assertRaises(libst.ClosedError, process.modules)

    def test_threads(self):
        with subprocess.Popen([sys.executable, "-c", SLEEPER], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
            child.stdout.readline()
            while ") S " not in Path(f"/proc/{child.pid}/stat").read_text():
                time.sleep(0.01)
            with libst.open_process(child.pid) as process:
                thread, = process.threads()
        self.assertEqual((thread.id, thread.error, child.returncode), (child.pid, None, 0))
        functions = [frame.function for physical in thread.frames for frame in physical.location.frames]
        self.assertIn("read", functions[0])
        self.assertIn("Py_BytesMain", functions)
        self.assertEqual(thread.frames[-1].module.path, os.path.realpath(sys.executable))

    def test_refusals(self):
        self.assertRaises(ProcessLookupError, libst.open_process, 2 ** 31 - 1)
        self.assertRaises(libst.FormatError, libst.open_core, sys.executable)
        with libst.open_process() as process:
            self.assertRaises(PermissionError, process.threads)
