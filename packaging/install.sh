#!/bin/bash
# Carries out `make install` and `make uninstall`, from one list of files. See mk/install.mk.
set -euo pipefail
umask 022

# Shells leave the tilde of PREFIX=~/x alone in some modes. LIBDIR=lib64 is taken to be under PREFIX.
PREFIX=${PREFIX/#\~/$HOME}
if [[ -n $PREFIX && $PREFIX != /* ]]; then
	echo "PREFIX must be an absolute path, not $PREFIX" >&2
	exit 2
fi
PREFIX=${PREFIX%/}
for name in BINDIR LIBDIR LIBEXECDIR INCLUDEDIR MANDIR DOCDIR; do
	declare -n directory=$name
	directory=${directory/#\~/$HOME}
	[[ $directory == /* ]] || directory=$PREFIX/$directory
done

# Whether the loader finds the library with no help.
is_system_libdir() {
	[[ $LIBDIR =~ ^(/usr)?/+lib(64|/[^/]+-linux-gnu)?/?$ ]]
}

# Spells the first installed directory as seen from the second.
relative() {
	realpath -m --relative-to="$DESTDIR$2" "$DESTDIR$1"
}

# Spells a directory for pkg-config: relative to ${prefix} if it can be, and with blanks escaped.
pc_path() {
	local path=$1
	[[ $path != "$PREFIX"/* ]] || path="\${prefix}${path#"$PREFIX"}"
	printf %s "${path// /\\ }"
}

# Prints a template of pkg-config's or CMake's with its blanks filled in. $2 is where it will be installed.
filled_in() {
	local text runpath="-Wl,-rpath,\${libdir} " directory=${2%/*}
	! is_system_libdir || runpath=
	text=$(<"$1")
	text=${text/@PREFIX@/"${PREFIX// /\\ }"}
	text=${text/@LIBDIR@/"$(pc_path "$LIBDIR")"}
	text=${text/@INCLUDEDIR@/"$(pc_path "$INCLUDEDIR")"}
	text=${text/@VERSION@/"$VERSION"}
	text=${text/@INCLUDEDIR_FROM_LIBDIR@/"$(relative "$INCLUDEDIR" "$LIBDIR")"}
	text=${text//@NAME@/"${directory##*/}"}
	text=${text//@SONAME@/"$SONAME"}
	text=${text/@RUNPATH@/"$runpath"}
	printf '%s\n' "${text/@STATIC_FLAGS@/"$STATIC_FLAGS"}"
}

# The part of each_file for a package of old names. $2 is its directory of headers, and its link names follow.
each_compat_file() {
	local name package=$3
	$1 template "pkgconfig/$package.pc.in" "$LIBDIR/pkgconfig/$package.pc"
	$1 data "$BUILD/obj/$package.o" "$LIBDIR/$package/$package.o"
	$1 data "compat/$package.ld" "$LIBDIR/$package/$package.a"
	for name in "${@:4}"; do
		$1 link "$package.a" "$LIBDIR/$package/$name.a"
	done
	for name in $(find "compat/$2" -name '*.h'); do
		$1 data "$name" "$INCLUDEDIR/libst/${name#compat/}"
	done
}

# Calls $1 with the kind, the source and the destination of each file.
each_file() {
	local name pages
	for name in st-addr2line st-stack; do
		$1 program "$BUILD/bin/$name" "$BINDIR/$name"
	done
	for name in addr2line llvm-symbolizer; do
		$1 link "$(relative "$BINDIR" "$LIBEXECDIR/libstuwx")/st-addr2line" "$LIBEXECDIR/libstuwx/$name"
	done
	$1 data "$BUILD/lib/$SONAME" "$LIBDIR/$SONAME"
	$1 link libst.a "$LIBDIR/libuwx.a"
	$1 data "$BUILD/lib/libst.a" "$LIBDIR/libst.a"
	for name in libst libuwx; do
		$1 link "$SONAME" "$LIBDIR/$name.so"
		$1 template "pkgconfig/$name.pc.in" "$LIBDIR/pkgconfig/$name.pc"
		$1 template packaging/cmake/config.cmake.in "$LIBDIR/cmake/$name/$name-config.cmake"
		$1 template packaging/cmake/config-version.cmake.in "$LIBDIR/cmake/$name/$name-config-version.cmake"
	done
	for name in include/*.h include/*/*.h; do
		$1 data "$name" "$INCLUDEDIR/libst/${name#include/}"
	done
	each_compat_file "$1" tru64 libst-tru64 libexc libmld
	each_compat_file "$1" hpux libuwx-hpux libcl libunwind
	pages=$(python3 -B tools/manual.py list)
	for name in $pages; do
		$1 data "$BUILD/man/$name" "$MANDIR/$name"
	done
	$1 data "$LICENCES" "$DOCDIR/${LICENCES##*/}"
	for name in README.md docs/*.md examples/*.[ch]; do
		$1 data "$name" "$DOCDIR/$name"
	done
}

put() {
	local target=$DESTDIR$3
	[[ -d ${target%/*} ]] || mkdir -p "${target%/*}"
	case $1 in
	program) install -m 755 "$2" "$target" ;;
	data) install -m 644 "$2" "$target" ;;
	link) ln -sf "$2" "$target" ;;
	template) filled_in "$2" "$3" >"$target" ;;
	esac
}

remove() {
	rm -f "$DESTDIR$3"
}

# State Threads has a libst.so and a libst.a too.
refuse_foreign_libst() {
	local libdir=$DESTDIR$LIBDIR
	if [[ -e $libdir/libst.so || -e $libdir/libst.a ]] && [[ ! -L $libdir/libuwx.a ]]; then
		echo "$libdir holds another project's libst (State Threads?); choose another PREFIX or LIBDIR" >&2
		exit 1
	fi
}

refuse_foreign_libst
case $1 in
install)
	each_file put
	echo "installed under $DESTDIR$PREFIX"
	;;
uninstall)
	each_file remove
	for own in "$LIBEXECDIR/libstuwx" "$INCLUDEDIR"/libst{/cmplrs,/tru64/machine,/tru64,/hpux,} \
		"$LIBDIR"/{libst-tru64,libuwx-hpux,cmake/libst,cmake/libuwx} "$DOCDIR"{/docs,/examples,}; do
		[[ ! -d $DESTDIR$own ]] || rmdir --ignore-fail-on-non-empty "$DESTDIR$own"
	done
	echo "removed from $DESTDIR$PREFIX"
	;;
esac

if [[ -z $DESTDIR && $EUID == 0 && $LIBDIR =~ ^/(usr|lib) ]] && command -v ldconfig >/dev/null; then
	ldconfig
fi
