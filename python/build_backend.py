"""The PEP 517 backend of the Python package. It needs only the standard library, so pip works offline.

Like every such backend it runs in the root of the source tree."""

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tomllib
import zipfile
from pathlib import Path

LIBRARY = Path("build/lib/libstuwx.so.1")
COMMANDS = [Path("build/bin", source.name) for source in sorted(Path("cmd").glob("st-*"))]
LICENCES = Path("build/third-party-licences.txt")
PROJECT = tomllib.loads(Path("pyproject.toml").read_text())
VERSION = ".".join(re.findall(r"^#define STX_VERSION_[A-Z]+ (\d+)$", Path("include/st_ext.h").read_text(), re.M))
RELEASE = f"{PROJECT['project']['name']}-{VERSION}"
TAG = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())


def _metadata() -> bytes:
    project = PROJECT["project"]
    fields = [("Metadata-Version", "2.1"), ("Name", project["name"]), ("Version", VERSION),
              ("Summary", project["description"]), ("Requires-Python", project["requires-python"]),
              *(("Classifier", classifier) for classifier in project["classifiers"]),
              ("Description-Content-Type", "text/markdown")]
    head = "".join(f"{name}: {value}\n" for name, value in fields)
    return f"{head}\n".encode() + Path(project["readme"]).read_bytes()


def _build() -> None:
    missing = [tool for tool in ("make", os.environ.get("GO", "go")) if not shutil.which(tool)]
    if missing:
        sys.exit(f"Building libst needs Go, a C compiler and make; not on PATH: {', '.join(missing)}. "
                 "A wheel installs without them.")
    if subprocess.run(["make", "BUILD=build", LIBRARY, *COMMANDS, LICENCES], stdin=subprocess.DEVNULL).returncode:
        sys.exit("make could not build the library and the commands")


def _record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def _write_wheel(directory: str, contents: dict[str, bytes]) -> str:
    info, wheel_name = f"{RELEASE}.dist-info", f"{RELEASE}-{TAG}.whl"
    commands = {f"{RELEASE}.data/scripts/{command.name}": command.read_bytes() for command in COMMANDS}
    files = contents | commands | {
        f"{info}/licenses/{LICENCES.name}": LICENCES.read_bytes(),
        f"{info}/METADATA": _metadata(),
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nGenerator: {__name__}\nRoot-Is-Purelib: false\nTag: {TAG}\n".encode(),
    }
    record = "".join(_record_line(name, data) for name, data in files.items()) + f"{info}/RECORD,,\n"
    os.makedirs(directory, exist_ok=True)
    with zipfile.ZipFile(Path(directory, wheel_name), "w") as wheel:
        for name, data in (files | {f"{info}/RECORD": record.encode()}).items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name in commands else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    _build()
    package = Path("python/libst")
    files = [*sorted(package.glob("*.py")), package / "py.typed", LIBRARY]
    return _write_wheel(wheel_directory, {f"libst/{file.name}": file.read_bytes() for file in files})


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    _build()
    return _write_wheel(wheel_directory, {"libst.pth": os.fsencode(Path("python").resolve()) + b"\n"})


def _source_entry(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
    entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
    return None if entry.name.endswith(("/__pycache__", "/testdata", "/tests", "_test.go")) else entry


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    os.makedirs(sdist_directory, exist_ok=True)
    with tarfile.open(Path(sdist_directory, f"{RELEASE}.tar.gz"), "w:gz") as sdist:
        for path in PROJECT["tool"]["libst"]["sdist"]:
            sdist.add(path, f"{RELEASE}/{path}", filter=_source_entry)
        entry = tarfile.TarInfo(f"{RELEASE}/PKG-INFO")
        entry.size = len(_metadata())
        sdist.addfile(entry, io.BytesIO(_metadata()))
    return f"{RELEASE}.tar.gz"


if __name__ == "__main__":
    print(build_sdist(sys.argv[1]), build_wheel(sys.argv[1]), sep="\n")
