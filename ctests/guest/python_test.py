"""The library inside a Python process, through ctypes."""

import ctypes
import faulthandler
import multiprocessing
import os
import signal
import subprocess
import sys
import unittest

BUILD = os.environ.get("BUILD", "build")
SUBJECT = f"{BUILD}/ctests/st/libsample.so".encode()
ENTRY_LINE = 200
ST_RDONLY = 1

libst = ctypes.CDLL(f"{BUILD}/lib/libst.so")


def output_of(function, *arguments):
    output = ctypes.c_ulong()
    status = function(*arguments, ctypes.byref(output))
    if status != 0:
        raise OSError(status, function.__name__)
    return output


def open_subject():
    handle = ctypes.c_void_p()
    status = libst.st_obj_open(ctypes.byref(handle), SUBJECT, ST_RDONLY)
    if status != 0:
        raise OSError(status, "st_obj_open")
    return handle


def entry_line(handle):
    symbol = output_of(libst.st_external_name_sym, handle, b"sample_entry")
    return output_of(libst.st_addr_to_line, handle, output_of(libst.st_sym_value, handle, symbol)).value


def line_from_new_object():
    handle = open_subject()
    line = entry_line(handle)
    libst.st_obj_close(handle)
    return line


inherited = open_subject()


def lines_in_worker(_):
    return entry_line(inherited), line_from_new_object()


def crash_with_faulthandler():
    faulthandler.enable()
    print(line_from_new_object(), flush=True)
    ctypes.string_at(0)


class PythonHost(unittest.TestCase):
    def test_forked_pool_answers_from_old_and_new_objects(self):
        self.assertEqual(entry_line(inherited), ENTRY_LINE)
        # A worker that has done its share is replaced by a fork from one of the pool's threads.
        with multiprocessing.get_context("fork").Pool(4, maxtasksperchild=1) as pool:
            lines = pool.map_async(lines_in_worker, range(3000), chunksize=250).get(timeout=120)
        self.assertEqual(lines, [(ENTRY_LINE, ENTRY_LINE)] * 3000)

    def test_signal_handlers_run_during_lookups(self):
        alarms = []
        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, lambda *_: alarms.append(1)))
        self.addCleanup(signal.setitimer, signal.ITIMER_REAL, 0)
        signal.setitimer(signal.ITIMER_REAL, 0.001, 0.001)
        for _ in range(100000):
            self.assertEqual(line_from_new_object(), ENTRY_LINE)
            if len(alarms) >= 100:
                return
        self.fail(f"only {len(alarms)} signals arrived")

    def test_faulthandler_reports_a_crash_of_the_host(self):
        code = "import python_test; python_test.crash_with_faulthandler()"
        run = subprocess.run(["sh", "-c", 'ulimit -c 0; exec "$@"', "sh", sys.executable, "-B", "-c", code],
                             env={**os.environ, "PYTHONPATH": os.path.dirname(__file__)},
                             timeout=120, capture_output=True, text=True)
        self.assertEqual((run.returncode, run.stdout), (-signal.SIGSEGV, f"{ENTRY_LINE}\n"))
        self.assertIn("in crash_with_faulthandler", run.stderr)
        self.assertNotIn("goroutine", run.stderr)
