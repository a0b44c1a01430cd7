"""Uses no package of the project: ctypes_client.py LIBRARY OBJECT ADDRESS"""

import sys
from ctypes import CDLL, byref, c_char_p, c_int, c_ulong, c_void_p

st = CDLL(sys.argv[1])
obj, proc, name, line, address = c_void_p(), c_ulong(), c_char_p(), c_int(), c_ulong(int(sys.argv[3], 16))
status = (st.st_obj_open(byref(obj), sys.argv[2].encode(), 1) or st.st_addr_to_proc(obj, address, byref(proc))
          or st.st_proc_name(obj, proc, byref(name)) or st.st_addr_to_line(obj, address, byref(line)))
print(name.value.decode(), line.value)
sys.exit(status or st.st_obj_close(obj))
