"""Pictures, sound and MAT files, with Pillow and SciPy on the other side."""

import struct

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from scipy.io import savemat, wavfile

RANDOM = np.random.default_rng(1)
GREY = RANDOM.integers(0, 256, (37, 22), dtype=np.uint8)
COLOUR = RANDOM.integers(0, 256, (37, 22, 3), dtype=np.uint8)
WIDE = RANDOM.integers(0, 65536, (37, 22), dtype=np.uint16)
LUMA = COLOUR @ [0.299, 0.587, 0.114] / 255


def reading(name):
    return ("dense", "--op", "M", "--let", f"M={name}", "--out", "M.npy")


def read(sparsop, name, has_colour=False):
    said = sparsop(*reading(name)).stderr
    assert "--colour" in said if has_colour else said == ""
    return sparsop.load("M")


def with_palette():
    picture = Image.fromarray(GREY, "P")
    picture.putpalette([level for level in range(255, -1, -1) for _ in range(3)])
    return picture


@pytest.mark.parametrize(
    ("picture", "expected", "names"),
    [
        (Image.fromarray(GREY), GREY / 255, "a.png a.tif a.TIFF a.bmp a.pgm"),
        (Image.fromarray(COLOUR), LUMA, "a.png a.tif a.bmp a.ppm"),
        (Image.fromarray(COLOUR).convert("RGBA"), LUMA, "a.png a.tif"),
        (Image.fromarray(GREY).convert("RGB"), GREY / 255, "a.png a.tif a.bmp a.ppm"),
        (Image.fromarray(GREY > 99), GREY > 99, "a.png a.tif a.bmp"),
        (with_palette(), 1 - GREY / 255, "a.png a.tif a.bmp"),
        (Image.fromarray(WIDE), WIDE / 65535, "a.png a.tif"),
        (Image.fromarray(np.float32(GREY) - 99.5), GREY - 99.5, "a.tif"),
    ],
)
def test_pictures(sparsop, picture, expected, names):
    for name in names.split():
        picture.save(sparsop.folder / name)
        assert_allclose(read(sparsop, name, expected is LUMA), expected, atol=1e-15, err_msg=name)


def test_compressed_tiff_and_other_pgm(sparsop):
    for compression in ["packbits", "tiff_lzw", "tiff_adobe_deflate"]:
        Image.fromarray(GREY).save(sparsop.folder / "a.tif", compression=compression)
        assert_allclose(read(sparsop, "a.tif"), GREY / 255)
    (sparsop.folder / "a.pgm").write_bytes(b"P2\n# A comment\n3 1\n10\n0 5 10")
    assert_allclose(read(sparsop, "a.pgm"), [[0, 0.5, 1]])
    (sparsop.folder / "a.pgm").write_bytes(b"P5 1 2 1000\n\x01\xf4\x00\x01")
    assert_allclose(read(sparsop, "a.pgm"), [[0.5], [0.001]])


def test_sound(sparsop):
    for frames, expected in [
        (WIDE.view(np.int16)[:, :2], WIDE.view(np.int16)[:, :2] / 32768),
        (GREY[:, :1], GREY[:, :1] / 128 - 1),
        (np.float32(GREY), GREY),
    ]:
        wavfile.write(sparsop.folder / "a.wav", 8000, frames)
        assert_allclose(read(sparsop, "a.wav"), expected)


def test_mat_variables(sparsop):
    arrays = {"real": LUMA, "single": np.float32(GREY), "whole": WIDE, "both": LUMA + 1j * GREY}
    savemat(sparsop.folder / "a.mat", {**arrays, "text": "no"})
    for name, values in arrays.items():
        assert_allclose(read(sparsop, f"a.mat:{name}"), values)
    sparsop.refuses("it holds real, single, whole", *reading("a.mat"))
    sparsop.refuses("did you mean 'real'", *reading("a.mat:rael"))
    sparsop.refuses("not an array of numbers", *reading("a.mat:text"))


@pytest.mark.parametrize(
    "name", ["a.png", "a.tif", "a.bmp", "a.pgm", "a.jpg", "a.wav", "a.mat", "zipped.mat"]
)
def test_a_damaged_file_is_refused_in_one_line(sparsop, name):
    path = sparsop.folder / name
    if name.endswith("wav"):
        wavfile.write(path, 8000, WIDE.view(np.int16))
    elif name.endswith("mat"):
        savemat(path, {"only": LUMA}, do_compression=name == "zipped.mat")
    else:
        Image.fromarray(GREY).save(path)
    whole = path.read_bytes()
    read(sparsop, name)
    for contents in [
        b"",
        b"Some words, and no picture.\n" * 9,
        whole[:20],
        whole[: len(whole) // 2],
        whole[:-30],
    ]:
        path.write_bytes(contents)
        done = sparsop(*reading(name), code=2)
        assert (done.stdout, done.stderr.count("\n")) == ("", 1)
        assert name in done.stderr


def test_a_picture_is_written_as_the_signal(sparsop):
    for problem, black, white in [("blurrycam", 0, 1), ("blurspike", -1, 1)]:
        for name in ["s.npy", "s.PNG"]:
            sparsop("solve", problem, "--max-products", 30, "--signal-out", name, code=3)
        picture = np.asarray(Image.open(sparsop.folder / "s.PNG"))
        levels = (sparsop.load("s").reshape(picture.shape, order="F") - black) / (white - black)
        assert np.abs(picture - 255 * levels.clip(0, 1)).max() <= 0.5 + 1e-9

    sparsop.save(b=GREY.ravel("F") / 255)
    sparsop(
        "solve", "--op", "opEye(814)", "--b", "b.npy", "--shape", "37x22", "--signal-out", "s.png"
    )
    assert np.array_equal(Image.open(sparsop.folder / "s.png"), GREY)


@pytest.mark.parametrize(
    ("problem", "channels"), [("srcsep2", 3), ("cosspike", 1), ("zheavisgn", 1)]
)
def test_sound_is_written_as_the_signal(sparsop, problem, channels):
    for name in ["s.npy", "s.wav"]:
        sparsop("solve", problem, "--max-products", 30, "--signal-out", name, code=3)
    rate, frames = wavfile.read(sparsop.folder / "s.wav")
    signal = sparsop.load("s").real
    assert (rate, frames.size // len(frames)) == (8000, channels)
    assert_allclose(frames.ravel("F") / 32768, signal / max(1, np.abs(signal).max()), atol=2**-15)


def test_a_format_that_cannot_hold_the_result_is_refused_before_solving(sparsop):
    for cause, problem, option, name in [
        ("is no picture", "cosspike", "--signal-out", "s.png"),
        ("is a picture", "seismic", "--signal-out", "s.wav"),
        ("is complex", "zsinspike", "--signal-out", "s.wav"),
        (".png, .wav", "cosspike", "--signal-out", "s.gif"),
        ("for writing an array", "seismic", "--out", "x.png"),
        ("must end in .html", "seismic", "--report", "page.pdf"),
        ("cannot write", "seismic", "--report", "absent/page.html"),
    ]:
        sparsop.refuses(cause, "solve", problem, option, name, "--dual-out", "y.npy")


def riff_chunk(name, data, size=None):
    return struct.pack("<4sI", name, len(data) if size is None else size) + data


def sound(*chunks, kind=b"RIFF", before=b""):
    """Of one channel with 8 bits a sample."""
    form = riff_chunk(b"fmt ", struct.pack("<HHIIHH", 1, 1, 8000, 8000, 1, 8))
    return riff_chunk(kind, b"WAVE" + before + form + b"".join(chunks))


def test_sound_must_be_as_long_as_its_header_says(sparsop):
    samples = bytes(range(100, 201))
    data = riff_chunk(b"data", samples)
    comment = riff_chunk(b"LIST", b"INFO" + riff_chunk(b"ICMT", b"raw data".ljust(200, b"\0")))
    sizes = riff_chunk(b"ds64", struct.pack("<QQQI", 174, 101, 101, 0))
    large = sound(riff_chunk(b"data", samples, 2**32 - 1), kind=b"RF64", before=sizes)
    for contents in [
        sound(comment, data),
        sound(data, b"\0", comment),
        sound(data, comment),
        sound(data, bytes(99)),
        sound(data) + b"TAG".ljust(128),
        sound(riff_chunk(b"data", samples, 2**32 - 1)),
        large,
    ]:
        (sparsop.folder / "a.wav").write_bytes(contents)
        assert_allclose(read(sparsop, "a.wav").ravel(), np.arange(100, 201) / 128 - 1)
    for cause, contents in [
        ("cut short", sound(comment, data)[:-40]),
        ("cut short", large[:-40]),
        ("announces 0 bytes", sound(riff_chunk(b"data", b"")) + samples),
        ("announces 50 bytes", sound(riff_chunk(b"data", samples, 50))),
    ]:
        (sparsop.folder / "a.wav").write_bytes(contents)
        sparsop.refuses(cause, *reading("a.wav"))
