"""Runs clang-format, ruff, mypy and clang-tidy over the whole project.

clang-tidy is slow, so a translation unit that has passed is not checked again until its command,
the configuration, the tool or a file that it includes changes. Passes are remembered under the
user's cache folder, by content, so that they carry over to other checkouts.
"""

import hashlib
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PASSES = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "sparsop/clang-tidy"


def output_of(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def passes(*command: str) -> bool:
    done = subprocess.run(command, cwd=ROOT, check=False, capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout + done.stderr, flush=True)
    return done.returncode == 0


def digest(text: str) -> str:
    return hashlib.sha256(text.replace(str(ROOT), "").encode()).hexdigest()


@cache
def file_digest(path: str) -> str:
    return digest(Path(path).read_text(errors="replace"))


def fingerprints(database: Path) -> dict[str, str]:
    """For each translation unit, a digest of all that clang-tidy's verdict depends on."""
    commands = {entry["file"]: entry["command"] for entry in json.loads(database.read_text())}
    setup = file_digest(str(ROOT / ".clang-tidy")) + file_digest("/usr/bin/clang-tidy-22")
    scan = output_of(
        "clang-scan-deps-22", f"--compilation-database={database}", "--format=experimental-full"
    )
    result = {}
    for unit in json.loads(scan)["translation-units"]:
        job = unit["commands"][0]
        inputs = "".join(sorted({file_digest(path) for path in job["file-deps"]}))
        result[job["input-file"]] = digest(setup + commands[job["input-file"]] + inputs)
    if result.keys() != commands.keys():
        sys.exit("clang-scan-deps did not cover every translation unit")
    return result


def clang_tidy(build: Path) -> bool:
    units = fingerprints(build / "compile_commands.json")
    units = {unit: key for unit, key in units.items() if "/site-packages/" not in unit}  # nanobind
    pending = [unit for unit, key in units.items() if not (PASSES / key).exists()]
    print(f"clang-tidy: {len(pending)} of {len(units)} translation units to check", flush=True)
    PASSES.mkdir(parents=True, exist_ok=True)

    def check(unit: str) -> bool:
        passed = passes("clang-tidy-22", "--quiet", "-p", str(build), unit)
        if passed:
            (PASSES / units[unit]).touch()
        return passed

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(check, pending))
    return all(verdicts)


def main() -> int:
    sources = output_of("git", "ls-files", "-co", "--exclude-standard", "*.cpp", "*.hpp").split()
    verdicts = {
        "clang-format": passes("clang-format-19", "--dry-run", "--Werror", *sources),
        "ruff format": passes(sys.executable, "-m", "ruff", "format", "--diff"),
        "ruff check": passes(sys.executable, "-m", "ruff", "check"),
        "mypy": passes(sys.executable, "-m", "mypy"),
        "clang-tidy": clang_tidy(Path(sys.argv[1])),
    }
    for name, passed in verdicts.items():
        print(f"{name}: {'clean' if passed else 'FAILED'}")
    return 0 if all(verdicts.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
