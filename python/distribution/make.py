"""Makes the source archive, and from it a self-contained wheel for each Python that is named.

`./run wheel` runs this with the tools of requirements-wheel.txt.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from notices import add_notices

ROOT = Path(__file__).resolve().parents[2]
DIST = ROOT / "dist"
# The same paths every time, so that ccache knows the files again.
WORK = ROOT / "build/wheel/work"


def run(*words: str | Path, **environment: str | Path) -> None:
    subprocess.run(words, check=True, env={**os.environ, **environment})


def output_of(*words: str | Path) -> str:
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def emptied(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def only_entry(folder: Path) -> Path:
    (entry,) = folder.iterdir()
    return entry


def tracked_files() -> Path:
    """A folder with the files that git tracks, as they are now. An unpacked archive is one."""
    if not (ROOT / ".git").exists():
        return ROOT
    folder = emptied(WORK / "tracked")
    for name in output_of("git", "-C", ROOT, "ls-files", "-z").split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    return folder


def build(python: str, source: Path, *options: str) -> Path:
    """Runs the build backend under this Python, and returns the file that it made."""
    folder = emptied(WORK / "built")
    run(
        *(python, "-P", "-m", "build", "--no-isolation", *options),
        *("--outdir", str(folder), str(source)),
        # The backend and nanobind are pure Python, so one copy serves every interpreter.
        PYTHONPATH=sysconfig.get_path("purelib"),
        CCACHE_BASEDIR=source,
        CMAKE_GENERATOR="Ninja",
        # CMake's default. The backend would call it by another name, which ccache tells apart.
        CXX=os.environ.get("CXX", "c++"),
    )
    return only_entry(folder)


def wheel_settings(source: Path) -> list[str]:
    dependencies = (source / "cmake/Dependencies.cmake").read_text()
    (formats,) = re.findall(r"set\(sparsop_optional_formats ([^)]*)\)", dependencies)
    return [
        # The layout of the release preset, whose compiled files then serve here too.
        "-Cbuild-dir=build",
        # Python 3.12 and later share one wheel. Python 3.11 ignores this.
        "-Cwheel.py-api=cp312",
        # Left to itself, the build would do without a format whose library is missing.
        "-Ccmake.define.SPARSOP_BUILD_IO=ON",
        *(f"-Ccmake.define.SPARSOP_WITH_{name}=ON" for name in formats.split()),
    ]


def with_libraries(wheel: Path) -> Path:
    """The wheel with copies of the libraries that it loads, under names of their own."""
    folder = emptied(WORK / "repaired")
    run(
        *(sys.executable, "-P", "-m", "auditwheel", "repair", "-z0", "--wheel-dir", folder, wheel),
        PATH=sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"],
        # LAPACKE loads libblas and liblapack, which Debian's alternatives may point anywhere.
        AUDITWHEEL_LD_LIBRARY_PATH=output_of("pkg-config", "--variable=libdir", "openblas").strip(),
    )
    return only_entry(folder)


def with_notices(wheel: Path, build_folder: Path) -> Path:
    unpacked, packed = emptied(WORK / "unpacked"), emptied(WORK / "packed")
    run(sys.executable, "-P", "-m", "wheel", "unpack", "--dest", unpacked, wheel)
    # Ninja lists, below each object, the files that it was compiled from.
    lines = output_of("ninja", "-C", build_folder, "-t", "deps").splitlines()
    headers = {Path(line.strip()) for line in lines if line.startswith("    /usr/include/")}
    add_notices(only_entry(unpacked), headers)
    run(sys.executable, "-P", "-m", "wheel", "pack", "--dest-dir", packed, only_entry(unpacked))
    return only_entry(packed)


def make_wheel(python: str, archive: Path) -> Path:
    folder = emptied(WORK / "source")
    shutil.unpack_archive(archive, folder)
    source = only_entry(folder)
    plain = build(python, source, "--wheel", *wheel_settings(source))
    return with_notices(with_libraries(plain), source / "build")


def deliver(file: Path) -> Path:
    DIST.mkdir(exist_ok=True)
    return Path(shutil.move(file, DIST / file.name))


def interpreter(name: str) -> str:
    path = shutil.which(name)
    check = "import sys; sys.exit(sys.version_info < (3, 11))"
    if path is None or subprocess.run([path, "-c", check], check=False).returncode != 0:
        raise argparse.ArgumentTypeError(f"{name} is not a Python of version 3.11 or later")
    return path


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="./run wheel", description="Makes a source archive and self-contained wheels in dist/."
    )
    parser.add_argument(
        "pythons",
        metavar="PYTHON",
        nargs="*",
        type=interpreter,
        default=[sys.executable],
        help="an interpreter to make a wheel for; by default the system's",
    )
    pythons = parser.parse_args().pythons
    if not shutil.which("dpkg-query"):
        sys.exit("./run wheel needs Debian or its kin, whose packages give the licence notices.")
    try:
        archive = deliver(build(sys.executable, tracked_files(), "--sdist"))
        wheels = [deliver(make_wheel(python, archive)) for python in pythons]
    except subprocess.CalledProcessError as error:
        sys.exit(f"./run wheel stopped, because this failed: {' '.join(map(str, error.cmd))}")
    except LookupError as error:
        sys.exit(f"./run wheel stopped: {error}")
    shutil.rmtree(WORK)
    for file in (archive, *wheels):
        print(f"Made {file} ({file.stat().st_size / 1e6:.1f} MB)")


if __name__ == "__main__":
    main()
