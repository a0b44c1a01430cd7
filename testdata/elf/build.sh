#!/bin/bash
# Remakes built/ from the sources beside this script. Debugging information says they are in /src.
set -euo pipefail
cd "$(dirname "$0")"
built=$PWD/built
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp ./*.* "$work"
cd "$work"
mkdir out

common="-g -O2 -fno-exceptions -fno-asynchronous-unwind-tables -fno-ident -gno-record-gcc-switches -ffile-prefix-map=$work=/src"
small="-nostdlib -Wl,-z,noexecstack,-z,max-page-size=16,-z,common-page-size=16,-z,norelro,--build-id"
program="$small -Wl,-e,start main.cc other.cc"
library="$small -shared -fPIC"
lld="-fuse-ld=lld"
gold="-fuse-ld=gold"
discarding="-DDISCARDED -ffunction-sections -Wl,--gc-sections"

# with COMPILER NAME ARGUMENT... builds out/NAME.
with() { $1 $common -o "out/$2" "${@:3}"; }
by_gcc() { with "gcc -Wl,-z,noseparate-code" "$@"; }
by_clang() { with "clang-22 -Qunused-arguments" "$@"; }
split_off() {
	objcopy --only-keep-debug "out/$1" "out/$2.debug"
	objcopy -S --add-gnu-debuglink="out/$2.debug" "out/$1" "out/$2"
}

encodings() {
	by_gcc gcc $program
	by_clang clang $program $lld -ffunction-sections
	for version in 2 3 4; do by_gcc gcc-dwarf$version $program -gdwarf-$version; done
	by_gcc gcc-dwarf64-types $program -gdwarf64 -fdebug-types-section
	by_gcc gcc-dwarf4-types $program -gdwarf-4 -fdebug-types-section
	by_clang clang-dwarf4 $program $lld -ffunction-sections -gdwarf-4
	by_clang clang-dwarf64 $program $lld -ffunction-sections -gdwarf64
	by_clang clang-lines-only $program $lld -ffunction-sections -gline-tables-only
	by_clang clang-O0-lines-only $program $lld -O0 -gline-tables-only
	for method in zlib zstd zlib-gnu; do objcopy --compress-debug-sections=$method out/gcc out/gcc-$method; done
	objcopy -R .debug_aranges out/gcc out/gcc-no-aranges
	objcopy -R .debug_aranges -R .debug_info out/gcc out/gcc-no-units
	for version in 4 5; do
		by_gcc relative-dwarf$version $program -gdwarf-$version -ffile-prefix-map="$work"=.
		by_gcc remapped-dwarf$version $small -Wl,-e,start "$work"/{main,other}.cc -gdwarf-$version -ffile-prefix-map="$work"=./lib
	done
}

links() {
	for version in 4 5; do
		by_gcc discarded-bfd-dwarf$version $program $discarding -gdwarf-$version
		with gcc discarded-gold-dwarf$version $program $discarding -gdwarf-$version $gold
		by_clang discarded-lld-dwarf$version $program $discarding -gdwarf-$version $lld
		for value in 0xffffffffffffffff 0xfffffffffffffffe; do
			by_clang tombstone-${value: -2}-dwarf$version $program $discarding -gdwarf-$version $lld \
				"-Wl,-z,dead-reloc-in-nonalloc=.debug_*=$value"
		done
		by_gcc firmware-dwarf$version $program $discarding -gdwarf-$version -static -T firmware.ld \
			-Wl,--build-id=none,--no-warn-rwx-segments
	done
	by_gcc one-segment $small -static -Wl,-e,start,-N,-z,max-page-size=4096,--no-warn-rwx-segments one_segment.c
	by_gcc one-segment-data-first $small -static -Wl,-e,start,-N,-z,max-page-size=4096,--no-warn-rwx-segments,--build-id=none -T data_first.ld one_segment.c
	by_clang discarded-clang-gold $program $discarding $gold
	by_clang firmware-vectors $program table.c $discarding --target=thumbv7m-none-eabi -mfloat-abi=soft $lld \
		-T firmware.ld -Wl,--build-id=none
	gcc $common -gdwarf-4 -c main.cc
	clang-22 $common -gdwarf-5 -c other.cc
	by_gcc mixed $small -Wl,-e,start other.o main.o
	by_gcc sorted $program -ffunction-sections -Wl,--sort-section=name
	by_gcc lto-gcc $program -flto
	by_clang lto-clang $program -flto $lld
	by_gcc kept-relocations $program -Wl,--emit-relocs
	by_gcc kept-relocations-i386 $program -Wl,--emit-relocs -m32
	by_clang wide-pages $program $lld -Wl,-z,max-page-size=65536
	gcc $common -fno-pie -ffunction-sections -c main.cc other.cc
	objcopy --rename-section .text._ZN3app6acrossEi=.far other.o
	by_gcc two-code-segments $small -Wl,-e,start main.o other.o -static -Wl,--section-start=.far=0x900000
	by_gcc base0.so $library main.cc other.cc
	by_gcc prelinked.so $library main.cc other.cc -Wl,-Ttext-segment=0x7b000000
	objcopy --only-keep-debug out/base0.so out/base0.debug
	objcopy -S --add-gnu-debuglink=out/base0.debug out/prelinked.so out/prelinked-stripped.so
	llvm-objcopy-22 --strip-sections out/base0.so out/no-sections.so
	by_gcc sysv.so $library main.cc other.cc -Wl,--hash-style=sysv
	llvm-objcopy-22 --strip-sections out/sysv.so out/no-sections-sysv.so
	rm out/sysv.so
}

companions() {
	split_off gcc stripped
	objcopy -g -x --add-gnu-debuglink=out/stripped.debug out/gcc out/no-locals
	objcopy -R .note.gnu.build-id out/gcc out/anonymous
	split_off anonymous anonymous
	objcopy --only-keep-debug out/base0.so mini
	objcopy -S --keep-symbol=_ZL5locali mini
	xz mini
	objcopy -S --add-section .gnu_debugdata=mini.xz out/base0.so out/minidebug.so
	for shape in dwz:gcc: dwz-dwarf4:gcc-dwarf4: dwz-standard:gcc:-5; do
		IFS=: read -r name plain flag <<<"$shape"
		cp out/$plain out/$name
		cp out/$plain sibling
		dwz $flag -m out/$name.common -M $name.common out/$name sibling
	done
	for shape in gcc-dwo4:gcc:-gdwarf-4 gcc-dwo5:gcc:-fdebug-types-section clang-dwo5:clang-22:-ffunction-sections \
		gcc-dwp4:gcc:-gdwarf-4 clang-dwp5:clang-22:-ffunction-sections; do
		IFS=: read -r name compiler flag <<<"$shape"
		for unit in main other; do $compiler $common $flag -gsplit-dwarf -c $unit.cc -o $name-$unit.o; done
		by_gcc $name $small -Wl,-e,start $name-{main,other}.o
	done
	mv ./*-dwo?-*.dwo out
	dwp -o out/gcc-dwp4.dwp gcc-dwp4-*.dwo
	llvm-dwp-22 -o out/clang-dwp5.dwp clang-dwp5-*.dwo
}

machines() {
	for target in i386 armv7a armebv7a aarch64 aarch64_be riscv32 riscv64 powerpc powerpc64le s390x \
		mips mipsel mips64 mips64el loongarch64 sparcv9; do
		by_clang $target.o --target=$target-linux-gnu -ffunction-sections -c main.cc
	done
	by_clang riscv64-dwarf4.o --target=riscv64-linux-gnu -mrelax -gdwarf-4 -c main.cc
	by_clang micromips.o --target=mipsel-linux-gnu -mmicromips -ffunction-sections -c main.cc
	by_clang powerpc64.o --target=powerpc64-linux-gnu -mabi=elfv1 -ffunction-sections -c main.cc
	clang-22 $common --target=powerpc64-linux-gnu -mabi=elfv1 -c other.cc
	powerpc64-linux-gnu-ld -z max-page-size=16 -z norelro -e start -o out/descriptors out/powerpc64.o other.o
	powerpc64-linux-gnu-objcopy --only-keep-debug out/descriptors out/descriptors.debug
	powerpc64-linux-gnu-objcopy -S --add-gnu-debuglink=out/descriptors.debug out/descriptors
	by_clang thumb $program --target=armv7a-linux-gnueabihf -mthumb -fno-unwind-tables -static $lld
	by_clang micromips $program --target=mipsel-linux-gnu -mmicromips -fno-pic -mno-abicalls -mno-gpopt -static $lld
	by_clang riscv64-relaxed $program --target=riscv64-linux-gnu -mrelax -static $lld -Wl,--discard-none
	with aarch64-linux-gnu-gcc aarch64-dwarf2 $program -gdwarf-2
	with alpha-linux-gnu-gcc alpha.o -c gaps.c -ffunction-sections
	for order in le be; do ia64-linux-gnu-as -m$order --debug-prefix-map "$work"=/src -o out/ia64-$order.o bundles.s; done

	ia64-linux-gnu-as -mbe --defsym WORD=8 -o out/hp64.o hp.s
	ia64-linux-gnu-as -mbe --defsym WORD=4 -o out/hp32.o hp.s

	with gcc amd64.o -ffunction-sections -c main.cc
	with gcc amd64-dwarf4-compressed.o -gdwarf-4 -gz -fdebug-types-section -c main.cc
	for unit in main other; do gcc $common -c $unit.cc; done
	ld -r -o out/module.ko main.o other.o
	ld.lld-22 -r -o out/module-lld.ko main.o other.o
	ar rcD out/members.a main.o other.o
}

symbols() {
	for linker in gold lld; do
		for unit in folded.c folded_too.cc; do gcc $common -O1 -fPIC -fvisibility=hidden -ffunction-sections -c $unit; done
		by_clang folded-$linker.so $library -fuse-ld=$linker -Wl,--icf=all folded.o folded_too.o
		by_clang folded-$linker-reversed.so $library -fuse-ld=$linker -Wl,--icf=all folded_too.o folded.o
	done
	by_clang merged.so $library $lld merged.c
	by_gcc gaps.so $library gaps.c -falign-functions=64 -ffunction-sections -fno-toplevel-reorder -fno-reorder-functions
	strip -o out/gaps-stripped.so out/gaps.so
	for linker in bfd gold lld; do
		gcc $common -fPIC -c names.c
		by_clang names-$linker.so $library -fuse-ld=$linker names.o -Wl,--version-script=names.map
	done
	strip -o out/names-stripped.so out/names-bfd.so
	stubs="$library -g0 stubs.c"
	by_gcc stubs-bfd.so $stubs
	by_gcc stubs-ibt.so $stubs -fcf-protection -Wl,-z,ibtplt
	by_gcc stubs-now.so $stubs -Wl,-z,now
	with gcc stubs-gold.so $stubs $gold
	by_clang stubs-lld.so $stubs $lld
	by_clang stubs-lld-ibt.so $stubs $lld -fcf-protection -Wl,-z,force-ibt,-z,now
	by_clang stubs-retpoline.so $stubs $lld -Wl,-z,retpolineplt
	by_clang stubs-retpoline-now.so $stubs $lld -Wl,-z,retpolineplt,-z,now
	by_clang stubs-mold.so $stubs -fuse-ld=mold
	by_clang stubs-mold-i386.so $stubs -fuse-ld=mold -m32
	by_clang stubs-mold-aarch64.so $stubs -fuse-ld=mold --target=aarch64-linux-gnu
	by_gcc stubs-i386.so $stubs -m32
	with aarch64-linux-gnu-gcc stubs-aarch64.so $stubs
	by_clang stubs-arm.so $stubs $lld --target=armv7a-linux-gnueabihf -fno-unwind-tables
}

producers() {
	by_gcc labels.so $library labels.s -g0
	by_gcc labels-gas.so $library labels.s
	by_clang labels-clang.so $library labels.s $lld
	by_gcc located-gas.so $library located.s -g0
	clang-22 -fdebug-compilation-dir=/src -c located.s
	by_gcc located-clang.so $library located.o
	by_gcc located-mixed.so $library gaps.c located.o
	by_gcc data-unit $program table.c
	with gfortran fortran.so $library -Wl,-z,noseparate-code -O0 solver.f90
	rustc -g -O --crate-type=lib --emit=obj --remap-path-prefix="$work"=/src -o out/rust.o crate.rs
}

# Tables and sections in the rarer forms that ELF allows.
rarities() {
	crel=-Wa,--crel,--allow-experimental-crel
	for target in x86_64 i386 riscv64 aarch64_be; do
		by_clang crel-$target.o --target=$target-linux-gnu -ffunction-sections $crel -c main.cc
	done
	for target in bpfel bpfeb; do by_clang $target.o --target=$target -c gaps.c; done
	for target in x86_64 i386 armv7a powerpc powerpc64le s390x mips mips64el riscv64 loongarch64 sparcv9; do
		by_clang threads-$target.o --target=$target-linux-gnu -fPIC -c threads.c
	done
	for shape in readonly:readonly writable:data; do
		clang-22 $common -c main.cc other.cc
		objcopy --rename-section .text=.boot,alloc,load,contents,${shape#*:} other.o
		by_gcc stray-${shape%:*} $small -Wl,-e,start main.o other.o
	done
	ld -r -o out/stray.ko main.o other.o
}

encodings
links
rarities
companions
machines
symbols
producers
chmod -x out/*
rm -rf "$built"
mv out "$built"
