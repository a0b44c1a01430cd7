"""Every header compiles without a warning: alone, twice, and on either side of the system's."""

import os
import shlex
import shutil
import subprocess
import unittest
from pathlib import Path

HEADERS = sorted(str(path.relative_to("include")) for path in Path("include").rglob("*.h"))
SYSTEM = ["elf.h", "link.h", "dlfcn.h", "ar.h", "fcntl.h", "signal.h", "stdio.h", "sys/stat.h", "sys/statvfs.h"]
CC, CXX = os.environ.get("CC", "cc"), os.environ.get("CXX", "c++")
CLANG = [found for name in ("clang", "clang-22") if (found := shutil.which(name))][:1]
COMPILERS = [f"{cc} -xc -std={std}" for cc in [CC, *CLANG] for std in ("c89", "c17")]
COMPILERS += [f"{cxx} -xc++ -std={std}" for cxx in [CXX, *CLANG] for std in ("c++98", "c++17")]

BOTH_ORDERS = """
int both_orders(st_obj_t *obj, st_sym_t *sym, int *offset)
{
    st_status_t (*exported)(struct st_obj *, st_addr_t, int *, st_sym_t *) = st_text_addr_to_sym;
    return st_text_addr_to_sym(obj, 1, offset, sym) + st_text_addr_to_sym(obj, 1, sym, offset)
        + st_text_addr_to_sym(obj, 1, NULL, sym) + st_text_addr_to_sym(obj, 1, NULL, offset)
        + st_text_addr_to_sym(obj, 1, sym, NULL) + st_text_addr_to_sym(obj, 1, offset, NULL)
        + st_text_addr_to_sym(NULL, 1, NULL, NULL) + exported(obj, ST_RDONLY, offset, sym);
}
"""


class Headers(unittest.TestCase):
    def compiles(self, headers, code="extern int not_empty;\n", compilers=COMPILERS, flags=""):
        source = "".join(f"#include <{header}>\n" for header in headers) + code
        for compiler in compilers:
            command = f"{compiler} {flags} -pedantic -Wall -Wextra -Werror -Iinclude -fsyntax-only -"
            done = subprocess.run(shlex.split(command), input=source, text=True, capture_output=True)
            self.assertEqual(done.returncode, 0, f"{command} on {headers}:\n{done.stderr}")

    def test_each_alone_and_twice(self):
        self.assertIn("st.h", HEADERS)
        for header in HEADERS:
            self.compiles([header, header], compilers=[COMPILERS[0], COMPILERS[-1]])

    def test_beside_system_headers(self):
        for flags in ("", "-D_GNU_SOURCE"):
            self.compiles(HEADERS + SYSTEM, flags=flags)
            self.compiles(SYSTEM + HEADERS, flags=flags)

    def test_both_orders_of_text_addr_to_sym(self):
        self.compiles(["st.h"], BOTH_ORDERS)
