"""Gathers the licence notices of other projects' code in a wheel, from Debian's copyright files."""

import hashlib
import platform
import re
import shutil
import subprocess
from collections import defaultdict
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

COMMON_LICENCES = Path("/usr/share/common-licenses")
# The wheel uses their headers, but leaves their code to the system that it runs on.
SYSTEM_SOURCES = {"glibc", "linux"}
INTRODUCTION = """\
This wheel holds code of other projects, each under its own licence. The folders here have their
notices, and common-licenses/ has the texts that those cite from /usr/share/common-licenses.

nanobind {nanobind} is compiled in, with its copy of tsl::robin_map. The rest comes from the
packages below, of {system}.
There, `apt-get source NAME=VERSION` fetches the source of each.

"""


def dpkg_query(*words: str) -> list[str]:
    # It fails if any one pattern has no match. The callers check for what they need.
    done = subprocess.run(["dpkg-query", *words], check=False, capture_output=True, text=True)
    return done.stdout.splitlines()


def owners(patterns: Iterable[str]) -> dict[Path, str]:
    """The installed files that match, each with its package."""
    lines = (re.fullmatch(r"([^ ,]+)(?:, \S+)*: (/.*)", x) for x in dpkg_query("-S", *patterns))
    return {Path(line[2]): line[1] for line in lines if line}


def package_of(library: Path) -> str:
    """auditwheel names its copy of libz.so.1 libz-HASH.so.1, by the SHA-256 of the original."""
    stem, _, suffixes = library.name.partition(".")
    stem, _, digest = stem.rpartition("-")
    for path, package in owners([f"*/{stem}.{suffixes}"]).items():
        if path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest().startswith(digest):
            return package
    raise LookupError(f"{stem}.{suffixes} is from no Debian package, so its licence is unknown")


def copy_notice(package: str, folder: Path) -> None:
    """Copies a package's copyright file into the folder, and the licences it cites beside that."""
    notice = Path("/usr/share/doc", package.partition(":")[0], "copyright")
    if not notice.is_file():
        raise LookupError(f"{notice} is missing, and the wheel must carry it")
    folder.mkdir(exist_ok=True)
    shutil.copyfile(notice, folder / "copyright")
    text = notice.read_text(errors="replace")
    for licence in COMMON_LICENCES.iterdir():
        if f"common-licenses/{licence.name}" in text:
            shutil.copyfile(licence, folder.parent / COMMON_LICENCES.name / licence.name)


def copy_nanobinds_notices(folder: Path) -> None:
    files = {file.name: file for file in metadata.files("nanobind") or []}
    folder.mkdir()
    (folder / "LICENSE").write_text(files["LICENSE"].read_text())
    opening_comment, end, _ = files["robin_map.h"].read_text().partition("*/\n")
    (folder / "LICENSE.robin_map").write_text(opening_comment + end)


def add_notices(wheel: Path, headers: Iterable[Path]) -> None:
    """Adds licenses/ to an unpacked wheel, for its libraries and the headers compiled into it."""
    (information,) = wheel.glob("*.dist-info")
    folder = information / "licenses"
    (folder / COMMON_LICENCES.name).mkdir(parents=True)
    copy_nanobinds_notices(folder / "nanobind")

    # Templates and inline functions are code in the wheel, though they are in no library.
    parts = [(package, "headers") for package in owners(str(h.resolve()) for h in headers).values()]
    parts += [(package_of(library), library.name) for library in wheel.glob("*.libs/*")]
    uses = defaultdict(set)
    for package, part in sorted(set(parts)):
        (source,) = dpkg_query(
            "--show", "--showformat=${source:Package}=${source:Version}", package
        )
        name = source.partition("=")[0]
        if name not in SYSTEM_SOURCES:
            copy_notice(package, folder / name)
            uses[source].add(part)

    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    text = INTRODUCTION.format(nanobind=metadata.version("nanobind"), system=system)
    text += "".join(f"{source}: {', '.join(sorted(uses[source]))}\n" for source in sorted(uses))
    (folder / "README.txt").write_text(text)
