#!/bin/bash
# Remakes the files that plain is packed into. The RISC-V filter needs xz 5.6 or 7-Zip 24; without
# them riscv.xz stays as it is.
set -euo pipefail
cd "$(dirname "$0")"

# Calls of every machine that xz has a filter for, with random operands, and then text.
python3 - > plain <<'P'
import random, struct, sys
r = random.Random(1)
bits = r.getrandbits
def pair(register): return struct.pack("<II", 0x17 | register << 7 | bits(20) << 12, 3 | bits(13) << 2 | register << 15 | bits(12) << 20)
makers = [
    lambda: bytes(r.choice(b"\xe8\xe9\x00\x00\xff\xff\x01\xfe") for _ in range(16)),
    lambda: struct.pack(">II", 0x48000001 | bits(24) << 2, r.choice((0x100, 0x1ff)) << 22 | bits(22)),
    lambda: struct.pack("<II", 0xeb000000 | bits(24), 0xf800f000 | bits(11) << 16 | bits(11)),
    lambda: struct.pack("<II", 0x94000000 | bits(26), 0x90000000 | bits(2) << 29 | r.choice((0, 15, 6)) << 20 | bits(20)),
    lambda: struct.pack("<II", 0xef | bits(1) << 9 | bits(20) << 12, 0x3117 | bits(18) << 14),
    lambda: pair(r.randrange(32)),
    lambda: (r.randrange(16, 32) | sum((5 << 37 | bits(25) << 12) << 5 + 41 * slot for slot in range(3))).to_bytes(16, "little"),
]
code = b"".join(r.choice(makers)().ljust(16, b"\x01") for _ in range(200))
sys.stdout.buffer.write(code + b"".join(b"line %d of the text\n" % (i * i) for i in range(100)))
P

for filter in x86 powerpc ia64 arm armthumb sparc arm64; do xz -c --$filter --lzma2 plain > $filter.xz; done
if riscv=$(xz -c --riscv --lzma2 plain 2> /dev/null | base64); then base64 -d <<< "$riscv" > riscv.xz; fi
xz -c --delta=dist=16 --x86=start=4096 --arm64=start=65536 --lzma2=lc=0,lp=4,pb=4 --check=sha256 plain > chain.xz
xz -c --threads=2 --block-size=1000 --check=crc32 plain > sized-blocks.xz
zstd -qc -19 plain > best.zst
cat plain | zstd -qc --fast=3 > streamed.zst
cp plain named && touch -d @1 named && gzip -f named
