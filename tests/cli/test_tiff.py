"""TIFF files in every layout, built here from the specification, and orientation in PNG too."""

import struct
import zlib
from typing import Any

import numpy as np
import pytest
from conftest import Command
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageOps

RANDOM = np.random.default_rng(4)
COLOUR = RANDOM.integers(0, 256, (21, 37, 4), dtype=np.uint8)
GREY = COLOUR[..., 0]
WEIGHTS = [0.299, 0.587, 0.114]
SUBFILE, BITS, MODEL, DESCRIPTION, ORIENTATION, EXTRA, NODATA = 254, 258, 262, 270, 274, 338, 42113
LAYOUTS = [{}, {"tile": 16}, {"planar": True}, {"tile": 16, "planar": True}]

Page = tuple[dict[int, Any], list[bytes]]


def page(
    values: np.ndarray, tags: dict[int, Any] | None = None, tile: int = 0, planar: bool = False
) -> Page:
    """The tags, and the deflated tiles or strips of 8 rows."""
    values = np.atleast_3d(values)
    rows, cols, samples = values.shape
    height, width = (tile, tile) if tile else (8, cols)
    padded = np.pad(values, [(0, -rows % tile), (0, -cols % tile), (0, 0)]) if tile else values
    pieces = [
        zlib.compress(plane[i : i + height, j : j + width].tobytes())
        for plane in (np.moveaxis(padded, 2, 0) if planar else [padded])
        for i in range(0, rows, height)
        for j in range(0, cols, width)
    ]
    usual = {256: cols, 257: rows, BITS: 8 * values.itemsize, 259: 8, MODEL: 1, 277: samples}
    usual |= {284: 1 + planar, 339: 1 + "uif".index(values.dtype.kind)}
    return usual | ({322: tile, 323: tile} if tile else {278: height}) | (tags or {}), pieces


def tiff(*pages: Page, order: str = "<") -> bytes:
    file = bytearray((b"II" if order == "<" else b"MM") + struct.pack(order + "HI", 42, 0))
    link = 4

    def append(data: bytes) -> int:
        start = len(file)
        file.extend(data + b"\0" * (len(data) % 2))
        return start

    def entry(tag: int, value: Any) -> bytes:
        if isinstance(value, str):
            kind, count, data = 2, len(value) + 1, value.encode() + b"\0"
        else:
            kind, count, data = 4, np.size(value), np.array(value, order + "u4").tobytes()
        field = data if len(data) <= 4 else struct.pack(order + "I", append(data))
        return struct.pack(order + "HHI4s", tag, kind, count, field)

    for tags, pieces in pages:
        offsets, counts = (324, 325) if 322 in tags else (273, 279)
        places = {offsets: list(map(append, pieces)), counts: list(map(len, pieces))}
        entries = [entry(*pair) for pair in sorted((tags | places).items())]
        start = append(struct.pack(order + "H", len(entries)) + b"".join(entries) + bytes(4))
        struct.pack_into(order + "I", file, link, start)
        link = len(file) - 4
    return bytes(file)


def read(sparsop: Command, contents: bytes | None = None, name: str = "a.tif") -> np.ndarray:
    if contents:
        (sparsop.folder / name).write_bytes(contents)
    assert sparsop("convert", name, "a.npy").stderr == ""
    return sparsop.load("a")


@pytest.mark.parametrize("kind", "u1 u2 u4 u8 i1 i2 i4 i8 f2 f4 f8".split())
def test_every_type_in_strips_and_tiles(sparsop: Command, kind: str) -> None:
    white = {"u1": 255, "u2": 65535}.get(kind, 1)
    for order in "<>":
        values = (GREY - (0 if kind[0] == "u" else 128.0)).astype(order + kind)
        for tile in [0, 16]:
            contents = tiff(page(values, tile=tile), order=order)
            assert_array_equal(read(sparsop, contents), values.astype(float) / white)


@pytest.mark.parametrize("bits", [1, 2, 4, 12])
def test_packed_samples_and_white_as_zero(sparsop: Command, bits: int) -> None:
    values = RANDOM.integers(0, 2**bits, (11, 5))
    digits = (values[..., None] >> np.arange(bits)[::-1]) & 1
    packed = np.packbits(digits.reshape(11, -1), axis=1)
    levels = values / (2**bits - 1)
    for model, expected in [(1, levels), (0, 1 - levels)]:
        contents = tiff(page(packed, {256: 5, BITS: bits, MODEL: model}))
        assert_allclose(read(sparsop, contents), expected, atol=1e-15)


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
@pytest.mark.parametrize("alpha", [1, 2], ids=["associated", "unassociated"])
def test_alpha_is_not_applied(sparsop: Command, layout: dict[str, Any], alpha: int) -> None:
    grey = page(COLOUR[..., :2], {EXTRA: alpha}, **layout)
    assert_array_equal(read(sparsop, tiff(grey)), GREY / 255)
    for values in [COLOUR, COLOUR * np.uint16(257)]:
        colour = page(values, {MODEL: 2, EXTRA: alpha}, **layout)
        assert_allclose(read(sparsop, tiff(colour)), COLOUR[..., :3] @ WEIGHTS / 255)


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_picture_is_read_as_displayed(sparsop: Command, orientation: int) -> None:
    picture = Image.fromarray(GREY)
    exif = picture.getexif()
    exif[ORIENTATION] = orientation
    displayed = np.asarray(ImageOps.exif_transpose(picture)) / 255
    tags = {ORIENTATION: orientation}
    black_ink = np.dstack([0 * GREY] * 3 + [255 - GREY])
    for tile in [0, 16]:
        for stored in [page(GREY, tags, tile), page(GREY / 255, tags, tile)]:
            assert_array_equal(read(sparsop, tiff(stored)), displayed)
        assert_array_equal(read(sparsop, tiff(page(black_ink, tags | {MODEL: 5}, tile))), displayed)
    for exif.endian in "<>":
        picture.save(sparsop.folder / "a.png", exif=exif.tobytes())
        assert_array_equal(read(sparsop, name="a.png"), displayed)


def test_a_constant_fourth_sample_is_padding(sparsop: Command) -> None:
    padded = np.dstack([COLOUR[..., :3], np.full_like(GREY, 255)])
    grey = read(sparsop, tiff(page(padded, {MODEL: 2, EXTRA: 0})))
    np.testing.assert_allclose(grey, COLOUR[..., :3] @ WEIGHTS / 255)


def test_overviews_and_masks_are_passed_over(sparsop: Command) -> None:
    overview, mask = page(GREY[::4, ::4], {SUBFILE: 1}), page(GREY, {SUBFILE: 4})
    for pages in [(page(GREY), overview, mask), (overview, page(GREY))]:
        assert_array_equal(read(sparsop, tiff(*pages)), GREY / 255)


@pytest.mark.parametrize(
    ("cause", "contents"),
    [
        ("2 bands", tiff(page(np.float32(COLOUR[..., :2]), {EXTRA: 0}))),
        ("3 bands", tiff(page(COLOUR[..., :3], planar=True))),
        ("4 bands", tiff(page(COLOUR, {MODEL: 2, EXTRA: 0}))),
        ("stack of 2", tiff(page(GREY), page(GREY))),
        ("stack of 5", tiff(page(GREY, {DESCRIPTION: "ImageJ=1.54f\nimages=5\nslices=5\n"}))),
        ("stack of", tiff(page(GREY, {DESCRIPTION: '{"shape": [2, 21, 37], "truncated": true}'}))),
        ("stack of 3", tiff(page(GREY, {32997: 3}))),
        ("bad TIFF", tiff(page(GREY), page(GREY))[:-99]),
        ("bad TIFF", tiff(page(GREY, {256: 38}))),
        ("real floats", tiff(page(GREY / 255, {339: 6}))),
    ],
    ids=range(10),
)
def test_what_is_not_one_picture_is_refused(sparsop: Command, cause: str, contents: bytes) -> None:
    (sparsop.folder / "a.tif").write_bytes(contents)
    sparsop.refuses(cause, "convert", "a.tif", "a.npy")


def test_so_are_stacks_in_other_formats(sparsop: Command) -> None:
    first, second = Image.fromarray(GREY), Image.fromarray(255 - GREY)
    first.save(sparsop.folder / "a.png", save_all=True, append_images=[second])
    sparsop.refuses("animation of 2 pictures", "convert", "a.png", "a.npy")
    (sparsop.folder / "a.pgm").write_bytes(b"P5 2 1 255\nab" * 2)
    sparsop.refuses("several pictures", "convert", "a.pgm", "a.npy")


@pytest.mark.parametrize(
    ("kind", "text", "stored"),
    [
        ("f4", "-9999", -9999),
        ("f4", "-999.9", -999.9),
        ("f4", "-3.40282e+38", np.finfo("f4").min),
        ("f8", "nan", np.nan),
        ("i2", "-32768", -32768),
    ],
)
def test_missing_data_is_nan(sparsop: Command, kind: str, text: str, stored: float) -> None:
    known = GREY > 20
    contents = tiff(page(np.where(known, 7.0, stored).astype(kind), {NODATA: text}))
    assert_array_equal(read(sparsop, contents), np.where(known, 7, np.nan))
    sparsop.refuses("NaN", "solve", "--b", "a.tif")
    sparsop.save(known=known)
    _, x, _ = sparsop.solve("--b", "a.tif", "--known", "known.npy")
    assert_allclose(x, 7 * known.ravel("F"), rtol=1e-3)


def test_a_colour_is_missing_only_as_a_whole(sparsop: Command) -> None:
    contents = tiff(page(np.uint8([[[255, 0, 0], [0, 0, 0]]]), {MODEL: 2, NODATA: "0"}))
    assert_allclose(read(sparsop, contents), [[0.299, np.nan]])


@pytest.mark.parametrize("values", [[1, -1e39], [1e-50, 0]])
def test_values_beyond_single_precision_are_not_written(
    sparsop: Command, values: list[float]
) -> None:
    sparsop.save(a=[values])
    sparsop.refuses("32-bit floats", "convert", "a.npy", "a.tif")
