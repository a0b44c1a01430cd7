import sys

import libst

with libst.open(sys.argv[1]) as program:
    for frame in program.lookup(program.symbol("area").value).frames:
        print(frame.function, frame.line)
# The library must be the one that came with the package.
with open("/proc/self/maps") as maps:
    sys.exit(f"{libst.__path__[0]}/libstuwx.so.1" not in maps.read())
