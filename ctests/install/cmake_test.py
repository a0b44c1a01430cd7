"""A CMake project finds an installation, even one that has been moved."""

import shutil
import unittest

from support import CLIENTS, SCRATCH, VERSION, prefix, run


class CMake(unittest.TestCase):
    def test_shared_and_static_clients(self):
        moved = shutil.copytree(prefix(), SCRATCH / "moved prefix", symlinks=True, ignore=shutil.ignore_patterns("man"))
        source, build = shutil.copytree(CLIENTS / "cmake", SCRATCH / "cmake"), SCRATCH / "cmake/build"
        run("cmake", "-S", source, "-B", build, f"-DCMAKE_PREFIX_PATH={moved}", "-DCMAKE_BUILD_TYPE=Debug")
        run("cmake", "--build", build)
        major, minor, patch = map(int, VERSION.split("."))
        for name in ("libst", "libst_static", "libuwx", "libuwx_static"):
            versions, frame, *_ = run(build / name).splitlines()
            self.assertEqual(versions, f"{VERSION} {VERSION} {VERSION} {major * 10000 + minor * 100 + patch}")
            self.assertRegex(frame, r" main \+ .*client.c:8$")
            self.assertEqual(f"{moved}/lib/libstuwx.so.1" in run("ldd", build / name), not name.endswith("static"))
