"""NIfTI files, with nibabel as the judge."""

import gzip

import nibabel
import numpy as np
import pytest
from conversions import assert_same, assert_unreadable, convert, patch, read, sample, write
from numpy.testing import assert_allclose, assert_array_equal

IMAGES = [nibabel.Nifti1Image, nibabel.Nifti2Image]
AFFINE = np.array([[0, -2, 0, 90], [1.5, 0, 0, -126], [0, 0, 3, -72], [0, 0, 0, 1]])


def save_nifti(path, values, image=nibabel.Nifti1Image, order="<"):
    header = image.header_class(endianness=order)
    image(values, AFFINE, header, dtype=values.dtype).to_filename(path)
    return path


def load_nifti(path):
    return np.asarray(nibabel.load(path).dataobj)


@pytest.mark.parametrize("kind", "i1 u1 i2 u2 i4 u4 i8 u8 f4 f8 c8 c16".split())
def test_nifti_of_every_type(sparsop, kind):
    values = sample((3, 5, 2), kind)
    names = "a.nii", "a.nii.gz", "A.NII", "a.nii"
    for image, order, name in zip(IMAGES * 2, "<<>>", names, strict=True):
        save_nifti(sparsop.folder / name, values, image, order)
        assert_same(read(sparsop, name), values)


@pytest.mark.parametrize("shape", [(5,), (4, 1), (1, 3, 1), (2, 3, 1, 2, 1, 1, 4), (40000, 2)])
def test_nifti_keeps_its_axes(sparsop, shape):
    values = sample(shape, "f4")
    path = write(sparsop, "a.nii", values)
    assert type(nibabel.load(path)) is IMAGES[max(shape) > 32767]
    assert_same(load_nifti(path), values)
    assert_same(read(sparsop, "a.nii"), values)


@pytest.mark.parametrize("kind", ["f4", "f8", "c8", "c16"])
def test_nifti_is_written_with_every_digit_and_nan(sparsop, kind):
    values = sample((3, 4, 5), kind)
    values[0, :3, 0] = np.nan, np.inf, -np.inf
    path = write(sparsop, "a.nii.gz", values)
    assert_same(load_nifti(path), values)
    assert nibabel.load(path).header.get_zooms() == (1, 1, 1)
    assert_same(read(sparsop, "a.nii.gz"), values)


@pytest.mark.parametrize(
    ("kind", "slope", "intercept"),
    [("i2", 0.1, -1024), ("f4", 1, 0.3), ("c8", -2.7, 5), ("f4", 0, 7), ("u1", np.nan, np.nan)],
)
def test_nifti_is_scaled(sparsop, kind, slope, intercept):
    path = save_nifti(sparsop.folder / "a.nii", sample((30, 20, 17), kind), order=">")
    patch(path, 112, ">2f", slope, intercept)
    assert_same(read(sparsop, "a.nii"), load_nifti(path))
    convert(sparsop, "a.nii", "b.nii")
    assert_array_equal(load_nifti(sparsop.folder / "b.nii"), load_nifti(path))


@pytest.mark.parametrize("image", IMAGES)
@pytest.mark.parametrize("order", "<>")
def test_nifti_keeps_its_geometry(sparsop, image, order):
    values = sample((3, 4, 5, 2), "i2")
    volume = image(values, AFFINE, image.header_class(endianness=order), dtype="i2")
    volume.set_qform(AFFINE, "scanner")
    volume.header.set_zooms((1.5, 2, 3, 0.75))
    volume.header.set_xyzt_units("mm", "sec")
    volume.header.extensions.append(nibabel.nifti1.Nifti1Extension("comment", b"a note"))
    volume.to_filename(sparsop.folder / "a.nii")
    convert(sparsop, "a.nii", "b.nii.gz")
    copy = nibabel.load(sparsop.folder / "b.nii.gz")
    assert_same(np.asarray(copy.dataobj), values)
    assert_array_equal(copy.get_sform(), AFFINE)
    assert_allclose(copy.get_qform(), AFFINE, atol=1e-6)
    assert copy.header.get_zooms() == (1.5, 2, 3, 0.75)
    assert (copy.header.get_xyzt_units(), copy.header["qform_code"]) == (("mm", "sec"), 1)


def test_only_the_named_nifti_file_is_opened(sparsop):
    plain, packed = sample((2, 2, 3, 4), "f4")
    save_nifti(sparsop.folder / "a.nii", plain)
    assert_unreadable(sparsop, "cannot read a.nii.gz", "a.nii.gz")
    save_nifti(sparsop.folder / "a.nii.gz", packed)
    assert_same(read(sparsop, "a.nii.gz"), packed)
    assert_same(read(sparsop, "a.nii"), plain)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ((0, "<i", 349), "this is not a NIfTI file"),
        ((344, "4s", b"ni1"), "that holds its own voxels"),
        ((40, "<h", 8), "the header gives 8 axes"),
        ((42, "<h", -3), "the header gives the shape -3 x 3 x 4"),
        ((42, "<3h", 32767, 32767, 32767), "but the file holds 96"),
        ((40, "<8h", 7, *[32767] * 7), "too large"),
        ((70, "<h", 128), "voxels of type RGB24"),
        ((70, "<h", 1536), "voxels of type FLOAT128"),
        ((108, "<f", 100), "the voxels at byte 100"),
        ((108, "<f", 1e30), "the voxels at byte 1"),
        ((108, "<f", np.nan), "the voxels at byte nan"),
        ((112, "<2f", 2, np.inf), "the intercept inf"),
    ],
)
def test_a_faulty_nifti_header_gets_one_line(sparsop, change, cause):
    patch(save_nifti(sparsop.folder / "a.nii", sample((2, 3, 4), "f4")), *change)
    (line,) = sparsop("convert", "a.nii", "a.npy", code=2).stderr.splitlines()
    assert cause in line


def test_nifti_that_is_cut_short(sparsop):
    whole = save_nifti(sparsop.folder / "a.nii", sample((2, 3, 4), "f4")).read_bytes()
    for name, contents, cause in [
        ("a.nii", b"", "not a NIfTI file"),
        ("a.nii", whole[:300], "ends inside its header"),
        ("a.nii.gz", gzip.compress(whole[:-1]), "takes 96 bytes but the file holds 95"),
        ("a.nii.gz", gzip.compress(whole)[:-5], "cut short"),
    ]:
        (sparsop.folder / name).write_bytes(contents)
        assert_unreadable(sparsop, cause, name)
