"""NIfTI and SEG-Y are built where their libraries are found, and otherwise name their packages."""

import json

import pytest
from users import ROOT, configure, run, within

PACKAGES = {"NIFTI": "libnifti2-dev", "SEGY": "libsegyio-dev"}
# find_path then finds nothing.
HIDDEN = "-DCMAKE_FIND_ROOT_PATH=/nowhere", "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"
PROGRAM = """#include <iostream>
#include <sparsop/io/files.hpp>
int main(int, char** words) {
  try {
    sparsop::io::check_writable({}, {}, {words[1]});
  } catch (const sparsop::Error& error) {
    std::cout << error.what();
  }
}
"""


def configure_io(folder, *options, fails=False):
    parts = "-DSPARSOP_BUILD_OPERATORS=OFF", "-DSPARSOP_BUILD_SOLVERS=OFF"
    words = "cmake", "-GNinja", "-S", ROOT, "-B", folder, "-DSPARSOP_UNITY_BUILD=OFF", *parts
    return " ".join(run(*words, *options, fails=fails).split())


def formats_in(folder):
    """Those that are compiled, those that the installed package looks for, and those that the
    Debian package brings in."""
    compiled = (folder / "compile_commands.json").read_text()
    wanted = (folder / "package/sparsopConfig.cmake").read_text()
    depends = (folder / "CPackConfig.cmake").read_text()
    return (
        {name for name in PACKAGES if f"scanners/{name.lower()}" in compiled},
        {name for name in PACKAGES if name in wanted},
        {name for name in PACKAGES if PACKAGES[name] in depends},
    )


@pytest.mark.parametrize(
    ("options", "built"), [((), {"NIFTI", "SEGY"}), (["-DSPARSOP_WITH_NIFTI=OFF"], {"SEGY"})]
)
def test_the_formats_that_are_found_and_wanted(tmp_path, options, built):
    configure_io(tmp_path, *options)
    assert formats_in(tmp_path) == (built, built, built)


def test_a_format_that_is_asked_for_must_be_found(tmp_path):
    complaint = configure_io(tmp_path, *HIDDEN, "-DSPARSOP_WITH_SEGY=ON", fails=True)
    assert "SPARSOP_WITH_SEGY needs libraries" in complaint
    assert "apt install libsegyio-dev" in complaint


def test_a_format_that_is_left_out_names_its_package(prefix, tmp_path):
    configure_io(tmp_path / "io", *HIDDEN)
    assert formats_in(tmp_path / "io") == (set(), set(), set())

    # Only the table of formats differs, so that file is compiled and linked ahead of this build.
    entries = json.loads((tmp_path / "io/compile_commands.json").read_text())
    (table,) = [entry for entry in entries if entry["file"].endswith("/io/formats.cpp")]
    run("sh", "-c", f"{table['command']} -O0 -o {tmp_path}/table.o", folder=tmp_path)
    project = within("find_package(sparsop REQUIRED COMPONENTS io)")
    project = project.replace("sparsop::operators sparsop::solvers", "sparsop::io -Wl,-z,muldefs")
    project = project.replace("main.cpp", "main.cpp table.o")
    configure(tmp_path, project, f"-DCMAKE_PREFIX_PATH={prefix}", source=PROGRAM)
    run("cmake", "--build", "build", folder=tmp_path)
    for name, package in [("a.nii.gz", "libnifti2-dev"), ("a.sgy", "libsegyio-dev")]:
        assert f"install {package}" in run("build/my_program", name, folder=tmp_path)
