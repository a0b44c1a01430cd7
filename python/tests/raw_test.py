"""Calls through each kind of type that libst.raw has to spell."""

import ctypes
import unittest

from support import CHAIN, SAMPLE, deepest

import libst
from libst import raw


class Raw(unittest.TestCase):
    def test_callback(self):
        obj, count, seen = ctypes.c_void_p(), ctypes.c_uint(), []
        self.assertEqual(raw.st_obj_open(obj, bytes(SAMPLE), raw.ST_RDONLY), 0)
        self.addCleanup(raw.st_obj_close, obj)

        @raw.st_foreach_obj_proc.argtypes[1]
        def visit(_, proc, data, result):
            seen.append(data)
            return raw.ST_FOREACH_CONTINUE

        self.assertEqual(raw.st_foreach_obj_proc(obj, visit, 1 << 40, None), raw.ST_PROC_END)
        self.assertEqual(raw.st_obj_proc_count(obj, count), 0)
        self.assertEqual(seen, [1 << 40] * count.value)

    def test_bit_fields_by_value(self):
        section, flags, is_default = raw.st_cmscn_t(), raw.cm_flags_t(), raw.st_bool_t()
        self.assertEqual(raw.st_cm_setup(None, 0, section), 0)
        self.addCleanup(raw.st_cm_cleanup, section)
        wanted = (raw.CMFS_LSTRIP, raw.CMFC_ERROR, raw.CMFM_DELETE)
        self.assertEqual(raw.st_cm_set_flags(section, raw.CM_LOUSER, raw.cm_flags_t(*wanted)), 0)
        self.assertEqual(raw.st_cm_get_flags(section, raw.CM_LOUSER, flags, is_default), 0)
        self.assertEqual((flags.cmf_strip, flags.cmf_combine, flags.cmf_modify), wanted)

    def test_libuwx(self):
        with libst.open(SAMPLE) as program:
            address = deepest(program).address
        env, inlined, line = raw.uwx_init(), ctypes.c_char_p(), ctypes.c_int()
        self.addCleanup(raw.uwx_free, env)
        self.assertEqual(raw.uwx_find_source_info(env, None, bytes(SAMPLE), address, address, 0, inlined, None, None,
                                                  None, line, None), raw.UWX_OK)
        self.assertEqual((inlined.value.decode(), line.value), CHAIN[0])
