"""Colour, JPEG and bit depth through `convert`, with Pillow and tifffile on the other side."""

import io
import struct
import zlib
from typing import Any

import numpy as np
import pytest
import tifffile
from conftest import Command
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageOps

RANDOM = np.random.default_rng(2)
COLOUR = RANDOM.integers(0, 256, (37, 22, 3), dtype=np.uint8)
WIDE = RANDOM.integers(0, 65536, (37, 22, 3), dtype=np.uint16)
PHOTO = Image.fromarray(COLOUR)


def read(sparsop: Command, name: str, warning: str = "") -> np.ndarray:
    said = sparsop("convert", name, "a.npy", "--colour").stderr
    assert warning in said if warning else said == ""
    return sparsop.load("a")


def assert_levels(actual: np.ndarray, samples: Any, white: int = 255) -> None:
    assert_array_equal(actual, np.asarray(samples) / white, strict=True)


def jpeg(picture: Image.Image = PHOTO, **options: Any) -> bytes:
    file = io.BytesIO()
    picture.save(file, "jpeg", **options)
    return file.getvalue()


def wide_png(samples: np.ndarray) -> bytes:
    """Pillow has no colour in 16 bits."""

    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = struct.pack(">II5B", samples.shape[1], len(samples), 16, 2, 0, 0, 0)
    rows = zlib.compress(b"".join(b"\0" + row.astype(">u2").tobytes() for row in samples))
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + header) + chunk(b"IDAT" + rows) + chunk(b"IEND")


@pytest.mark.parametrize("name", ["a.png", "a.tif", "a.bmp", "a.ppm", "a.PNM"])
def test_colour_is_the_last_axis(sparsop: Command, name: str) -> None:
    path = sparsop.folder / name
    for picture in [PHOTO, PHOTO.convert("L")]:
        picture.save(path)
        assert_levels(read(sparsop, name), picture)
    sparsop.save(given=COLOUR / 255)
    sparsop("convert", "given.npy", name, *["--color", "--bits", 8] * (name == "a.tif"))
    assert_array_equal(Image.open(path), COLOUR)


@pytest.mark.parametrize("name", ["a.png", "a.tif", "a.bmp"])
def test_a_palette_is_colour_if_it_shows_any(sparsop: Command, name: str) -> None:
    for mode in ["RGB", "L"]:
        picture = PHOTO.convert(mode).quantize(16)
        picture.save(sparsop.folder / name)
        assert_levels(read(sparsop, name), picture.convert(mode))


def test_alpha_is_left_out(sparsop: Command) -> None:
    PHOTO.convert("RGBA").save(sparsop.folder / "a.png")
    assert_levels(read(sparsop, "a.png"), COLOUR)
    for colours in [COLOUR, COLOUR[..., 1]]:
        Image.fromarray(np.dstack([colours, COLOUR[..., 0]])).save(sparsop.folder / "a.png")
        assert_levels(read(sparsop, "a.png", "alpha"), colours)


def test_sixteen_bits_of_colour_pass_through(sparsop: Command) -> None:
    (sparsop.folder / "a.png").write_bytes(wide_png(WIDE))
    assert_levels(read(sparsop, "a.png"), WIDE, 65535)
    for source, target in [("a.png", "b.png"), ("b.png", "c.ppm"), ("c.ppm", "d.tif")]:
        assert sparsop("convert", source, target, "--colour").stderr == ""
    assert (
        (sparsop.folder / "c.ppm").read_bytes().endswith(b"65535\n" + WIDE.astype(">u2").tobytes())
    )
    assert_array_equal(tifffile.imread(sparsop.folder / "d.tif"), WIDE, strict=True)
    assert "8 of the 16 bits" in sparsop("convert", "a.png", "a.bmp", "--colour").stderr
    assert_array_equal(Image.open(sparsop.folder / "a.bmp"), np.round(WIDE / 257))


def test_a_grey_picture_keeps_its_depth_on_request(sparsop: Command) -> None:
    grey = WIDE[..., 0]
    Image.fromarray(grey).save(sparsop.folder / "a.png")
    assert "--bits 16" in sparsop("convert", "a.png", "b.png").stderr
    assert_array_equal(Image.open(sparsop.folder / "b.png"), np.round(grey / 257))
    assert sparsop("convert", "a.png", "b.tif").stderr == ""
    assert_array_equal(Image.open(sparsop.folder / "b.tif"), np.float32(grey / 65535))
    for words in ["b.png --bits 16", "b.pgm --bits 16", "b.tif --colour"]:
        assert sparsop("convert", "a.png", *words.split()).stderr == ""
        assert_array_equal(Image.open(sparsop.folder / words.split()[0]), grey)


@pytest.mark.parametrize("mode", ["RGB", "L", "CMYK"])
@pytest.mark.parametrize("progressive", [False, True])
def test_jpeg(sparsop: Command, mode: str, progressive: bool) -> None:
    inks = Image.fromarray(np.dstack([COLOUR, COLOUR[::-1, :, 0]]), "CMYK")
    contents = jpeg(inks if mode == "CMYK" else PHOTO.convert(mode), progressive=progressive)
    (sparsop.folder / "a.JPEG").write_bytes(contents)
    expected = np.asarray(Image.open(io.BytesIO(contents)))
    if mode == "CMYK":
        expected = np.round((255.0 - expected[..., :3]) * (255 - expected[..., 3:]) / 255)
    assert_levels(read(sparsop, "a.JPEG"), expected)
    said = sparsop("convert", "a.JPEG", "a.npy").stderr
    assert ("--colour" in said) == (mode != "L")
    grey = expected if mode == "L" else expected @ [0.299, 0.587, 0.114]
    assert_allclose(sparsop.load("a"), grey / 255)


@pytest.mark.parametrize("orientation", [2, 3, 6, 7])
def test_a_jpeg_is_read_as_displayed(sparsop: Command, orientation: int) -> None:
    exif = Image.Exif()
    exif[274] = orientation
    (sparsop.folder / "a.jpg").write_bytes(jpeg(exif=exif))
    displayed = ImageOps.exif_transpose(Image.open(sparsop.folder / "a.jpg"))
    assert_levels(read(sparsop, "a.jpg"), displayed)


@pytest.mark.parametrize("progressive", [False, True])
def test_a_damaged_jpeg_is_never_filled_in(sparsop: Command, progressive: bool) -> None:
    whole = jpeg(progressive=progressive, quality=95)
    last_scan = whole.rindex(b"\xff\xda")

    def claiming(side: int) -> bytes:
        return whole.replace(struct.pack(">HH", 37, 22), struct.pack(">HH", side, side), 1)

    for cause, contents in [
        ("cut short", whole[:last_scan]),
        ("cut short", whole[:-40]),
        ("premature end", whole[:-40] + b"\xff\xd9"),
        ("extraneous", whole[:-2] + bytes(range(1, 99)) + b"\xff\xd9"),
        ("premature end", claiming(9000)),
        ("2^28", claiming(60000)),
    ]:
        (sparsop.folder / "a.jpg").write_bytes(contents)
        sparsop.refuses(cause, "convert", "a.jpg", "a.npy")
    # Stray bytes between the tables of the header touch no pixel.
    (sparsop.folder / "a.jpg").write_bytes(whole.replace(b"\xff\xdb", b"\0\0\xff\xdb", 1))
    assert_levels(read(sparsop, "a.jpg"), Image.open(io.BytesIO(whole)))


@pytest.mark.parametrize("mode", ["RGB", "L"])
def test_jpeg_is_written_at_high_quality(sparsop: Command, mode: str) -> None:
    picture = PHOTO.convert(mode)
    picture.save(sparsop.folder / "a.png")
    sparsop("convert", "a.png", "a.jpg", "--colour")
    expected = Image.open(io.BytesIO(jpeg(picture, quality=95, subsampling=0)))
    assert_array_equal(Image.open(sparsop.folder / "a.jpg"), expected)


@pytest.mark.parametrize(
    ("cause", "shape", "words"),
    [
        ("a stack of 5 x 6 x 7; write one of .tif, .tiff, .npy", (5, 6, 7), "a.png"),
        ("a picture with bands of 5 x 6 x 4", (5, 6, 4), "a.png --colour"),
        ("a colour picture of 5 x 6 x 3; write one of .png", (5, 6, 3), "a.pgm"),
        ("a picture of 1 x 70000; write one of .png, .tif", (1, 70000), "a.jpg"),
        ("frames and channels", (5, 6, 3), "a.wav"),
        ("at most 8 bits", (5, 6), "a.jpg --bits 16"),
        ("at most 16 bits", (5, 6), "a.png --bits 32"),
        ("8, 16 or 32", (5, 6), "a.png --bits 12"),
        ("--bits is for a picture", (5, 6), "a.csv --bits 8"),
        ("run from 2 to 2", (5, 6, 7), "a.tif --bits 16"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(
    sparsop: Command, cause: str, shape: tuple[int, ...], words: str
) -> None:
    sparsop.save(given=np.full(shape, 2.0))
    sparsop.refuses(cause, "convert", "given.npy", *words.split())
