#!/bin/bash
# Builds the Debian package: deb.sh VERSION DIRECTORY
set -euo pipefail
umask 022
version=$1 output=$2

maintainer() {
	local name email
	if name=${DEBFULLNAME:-$(git config user.name)} && email=${DEBEMAIL:-$(git config user.email)}; then
		echo "$name <$email>"
	elif ! git log -1 --format='%an <%ae>'; then
		echo "set DEBFULLNAME and DEBEMAIL, or git's user.name and user.email" >&2
		return 1
	fi
}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/root
libdir=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
maintainer=$(maintainer)

${MAKE:-make} install DESTDIR="$root" PREFIX=/usr LIBDIR="$libdir"
strip --strip-unneeded "$root$libdir"/libstuwx.so.* "$root"/usr/bin/*
strip --strip-debug --enable-deterministic-archives "$root$libdir/libst.a"
gzip -9nr "$root/usr/share/man"

# dpkg-shlibdeps insists on a source package around it.
mkdir "$root/DEBIAN" "$work/debian"
touch "$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O "$root$libdir"/libstuwx.so.* "$root"/usr/bin/*)

cat packaging/control.in - >"$root/DEBIAN/control" <<END
Version: $version
Architecture: $(dpkg-architecture -qDEB_HOST_ARCH)
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$root/usr" | cut -f1)
Depends: ${depends#*=}
END
basename "$root$libdir"/libstuwx.so.* | sed "s/\.so\./ /; s/\$/ libstuwx (>= $version)/" >"$root/DEBIAN/shlibs"
echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)

mkdir -p "$output"
dpkg-deb --root-owner-group -Zgzip --build "$root" "$output"
