"""TIFF files in every layout, built here from the specification or by tifffile."""

import struct
import zlib
from typing import Any

import numpy as np
import pytest
import tifffile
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


def read(
    sparsop: Command,
    contents: bytes | None = None,
    name: str = "a.tif",
    colour: bool = False,
    warning: str = "",
) -> np.ndarray:
    if contents:
        (sparsop.folder / name).write_bytes(contents)
    said = sparsop("convert", name, "a.npy", *["--colour"] * colour).stderr
    assert warning in said
    assert said.count("\n") == bool(warning)
    return sparsop.load("a")


def assert_same(actual: np.ndarray, stored: np.ndarray) -> None:
    """Unsigned samples are levels, and single precision stays."""
    expected = stored / np.iinfo(stored.dtype).max if stored.dtype.kind == "u" else stored
    assert actual.shape == expected.shape
    assert actual.dtype == (np.float32 if stored.dtype.char in "ef" else np.float64)
    assert_array_equal(actual, expected)


def samples(shape: tuple[int, ...], kind: str = "u2") -> np.ndarray:
    return RANDOM.integers(0, 256 if kind == "u1" else 2000, shape).astype(kind)


@pytest.mark.parametrize("kind", "u1 u2 u4 u8 i1 i2 i4 i8 f2 f4 f8".split())
def test_every_type_in_strips_and_tiles(sparsop: Command, kind: str) -> None:
    white = {"u1": 255, "u2": 65535}.get(kind, 1)
    for order in "<>":
        values = (GREY - (0 if kind[0] == "u" else 128.0)).astype(order + kind)
        for tile in [0, 16]:
            contents = tiff(page(values, tile=tile), order=order)
            actual = read(sparsop, contents)
            assert_array_equal(actual, values.astype(float) / white)
            assert actual.dtype == (np.float32 if kind in ("f2", "f4") else np.float64)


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
        grey = read(sparsop, tiff(colour), warning="--colour")
        assert_allclose(grey, COLOUR[..., :3] @ WEIGHTS / 255)
        assert_same(read(sparsop, colour=True, warning="alpha"), values[..., :3])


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
    stack = tiff(*(page(COLOUR[..., k : k + 3], tags | {MODEL: 2}) for k in (0, 1)))
    assert_array_equal(read(sparsop, stack, colour=True)[0, ..., 0], displayed)


def test_a_constant_fourth_sample_is_padding(sparsop: Command) -> None:
    padded = np.dstack([COLOUR[..., :3], np.full_like(GREY, 255)])
    grey = read(sparsop, tiff(page(padded, {MODEL: 2, EXTRA: 0})), warning="--colour")
    np.testing.assert_allclose(grey, COLOUR[..., :3] @ WEIGHTS / 255)


def test_overviews_and_masks_are_passed_over(sparsop: Command) -> None:
    overview, mask = page(GREY[::4, ::4], {SUBFILE: 1}), page(GREY, {SUBFILE: 4})
    for pages in [(page(GREY), overview, mask), (overview, page(GREY))]:
        assert_array_equal(read(sparsop, tiff(*pages)), GREY / 255)


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
def test_bands_are_the_last_axis(sparsop: Command, layout: dict[str, Any]) -> None:
    for values, tags in [
        (np.float32(COLOUR[..., :2]), {EXTRA: 0}),
        (COLOUR[..., :3], {}),
        (COLOUR, {MODEL: 2, EXTRA: 0}),
    ]:
        assert_same(read(sparsop, tiff(page(values, tags, **layout))), values)
    pages = page(COLOUR, **layout), page(COLOUR[::-1], **layout)
    assert_same(read(sparsop, tiff(*pages)), np.stack([COLOUR, COLOUR[::-1]]))


@pytest.mark.parametrize(
    ("shape", "kind", "options"),
    [
        ((5, 6, 7), "f4", {"metadata": None}),
        ((5, 6, 7), "f2", {"bigtiff": True}),
        ((5, 20, 17), "i2", {"tile": (16, 16), "compression": "zlib"}),
        ((2, 1, 5, 6, 7), "u2", {"metadata": {"scan": {"shape": [10, 6, 7]}}}),
        ((5, 6, 7, 1), "f8", {}),
        ((2, 5, 6, 7), "u2", {"truncate": True, "byteorder": ">", "rowsperstrip": 4}),
        ((2, 3, 6, 7), "f4", {"photometric": "rgb", "planarconfig": "separate"}),
        ((2, 3, 4, 6, 7), "u1", {"imagej": True}),
        ((2, 1, 4, 6, 7), "u2", {"imagej": True}),
        ((3, 2, 6, 7), "f4", {"imagej": True, "truncate": True, "byteorder": ">"}),
        ((2, 5, 6, 8, 7), "u2", {"ome": True, "metadata": {"axes": "CTZYX"}}),
    ],
    ids=str,
)
def test_stacks_equal_tifffiles(
    sparsop: Command, shape: tuple[int, ...], kind: str, options: dict[str, Any]
) -> None:
    tifffile.imwrite(sparsop.folder / "a.tif", samples(shape, kind), **options)
    assert_same(read(sparsop), tifffile.imread(sparsop.folder / "a.tif"))


@pytest.mark.parametrize(
    "options", [{}, {"imagej": True, "truncate": True}, {"ome": True}], ids=str
)
def test_colour_pages(sparsop: Command, options: dict[str, Any]) -> None:
    values = samples((2, 5, 6, 7, 3), "u1")
    tifffile.imwrite(sparsop.folder / "a.tif", values, photometric="rgb", **options)
    assert_same(read(sparsop, colour=True), values)
    assert_allclose(read(sparsop, warning="--colour"), values @ WEIGHTS / 255)


def test_planes_of_colour_come_last(sparsop: Command) -> None:
    values = samples((3, 6, 7), "f4")
    tifffile.imwrite(sparsop.folder / "a.tif", values, photometric="rgb", planarconfig="separate")
    assert_same(read(sparsop, colour=True), np.moveaxis(values, 0, -1))
    assert_allclose(read(sparsop, warning="minisblack"), np.moveaxis(values, 0, -1) @ WEIGHTS)


@pytest.mark.parametrize("mode", ["P", "CMYK", "YCbCr"])
def test_pages_of_other_colour_models(sparsop: Command, mode: str) -> None:
    first, second = (Image.fromarray(COLOUR[..., k : k + 3]).convert(mode) for k in (0, 1))
    first.save(sparsop.folder / "a.tif", save_all=True, append_images=[second])
    expected = np.stack([first.convert("RGB"), second.convert("RGB")])
    # Pillow and libtiff round the conversion from YCbCr differently.
    assert_allclose(255 * read(sparsop, colour=True), expected, atol=2 if mode == "YCbCr" else 1e-9)


def test_a_description_that_does_not_fit_is_passed_over(sparsop: Command) -> None:
    for text in ['{"shape": [9, 21, 37]}', '{"shape": [1, 21, 37]}', '{"shape": [777]}', "{"]:
        assert_same(read(sparsop, tiff(page(GREY, {DESCRIPTION: text}))), GREY)
    for text in ['{"shape": [21, 37]}', "ImageJ=1.54f\nimages=2\nslices=5\n", "<OME>"]:
        contents = tiff(page(GREY, {DESCRIPTION: text}), page(GREY[::4], {SUBFILE: 1}), page(~GREY))
        assert_same(read(sparsop, contents), np.stack([GREY, ~GREY]))


def imagej(count: int, raw: bool = False) -> Page:
    return page(GREY, {DESCRIPTION: f"ImageJ=1.54f\nimages={count}\n", 259: 1 if raw else 8})


@pytest.mark.parametrize(
    ("cause", "contents"),
    [
        ("page 1 is 21 x 37 with 1 x 8 bits, and page 2 is 20 x", tiff(page(GREY), page(GREY[1:]))),
        ("page 3 is 21 x 37 with 1 x 16", tiff(page(GREY), page(GREY), page(np.uint16(GREY)))),
        ("another kind of number", tiff(page(GREY), page(GREY.view("i1")))),
        ("stack of 5 pages, but holds 1", tiff(imagej(5))),
        ("stack of 5 pages, but holds 2", tiff(imagej(5), page(GREY))),
        ("cut short", tiff(imagej(300000, raw=True))),
        ("400000 x 21 x 37 pixels", tiff(imagej(400000, raw=True))),
        ("huge size", tiff(imagej(10**30))),
        ("2 x 16000 x 16000 pixels", tiff(*[page(GREY, {256: 16000, 257: 16000, 278: 16000})] * 2)),
        ("does not fit", tiff(page(GREY, {DESCRIPTION: '{"shape": [2, 9], "truncated": true}'}))),
        ("stack of 3", tiff(page(GREY, {32997: 3}))),
        ("bad TIFF", tiff(page(GREY), page(GREY))[:-99]),
        ("bad TIFF", tiff(page(GREY, {256: 38}))),
        ("real floats", tiff(page(GREY / 255, {339: 6}))),
    ],
    ids=range(14),
)
def test_a_faulty_stack_is_refused(sparsop: Command, cause: str, contents: bytes) -> None:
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
    assert_allclose(read(sparsop, contents, warning="--colour"), [[0.299, np.nan]])
    assert_array_equal(read(sparsop, colour=True), [[[1, 0, 0], [np.nan] * 3]])
    bands = tiff(page(np.int16([[[5, 0], [0, 7]]]), {NODATA: "0"}))
    assert_array_equal(read(sparsop, bands), [[[5, np.nan], [np.nan, 7]]])


@pytest.mark.parametrize("values", [[1, -1e39], [1e-50, 0]])
def test_values_beyond_single_precision_are_not_written(
    sparsop: Command, values: list[float]
) -> None:
    sparsop.save(a=[values])
    sparsop.refuses("32-bit floats", "convert", "a.npy", "a.tif")


@pytest.mark.parametrize(
    ("shape", "colour"),
    [
        ((3, 6, 7), False),
        ((6, 7, 3), False),
        ((1, 6, 7), False),
        ((2, 1, 5, 6, 1), False),
        ((6, 7, 3), True),
        ((6, 7, 4), True),
        ((6, 7, 1), True),
        ((2, 5, 6, 7, 3), True),
        ((5, 6, 7, 2), True),
    ],
    ids=str,
)
def test_any_array_is_written(sparsop: Command, shape: tuple[int, ...], colour: bool) -> None:
    values = samples(shape, "f4") - 99.5
    values.flat[7] = np.nan
    sparsop.save(given=values)
    assert sparsop("convert", "given.npy", "a.tif", *["--colour"] * colour).stderr == ""
    assert_same(tifffile.imread(sparsop.folder / "a.tif"), values)
    assert_same(read(sparsop, colour=colour), values)


@pytest.mark.parametrize("kind", ["u1", "u2"])
def test_a_stack_keeps_its_depth(sparsop: Command, kind: str) -> None:
    values = samples((5, 6, 7), kind)
    tifffile.imwrite(sparsop.folder / "a.tif", values)
    sparsop("convert", "a.tif", "b.tif")
    assert_array_equal(tifffile.imread(sparsop.folder / "b.tif"), values, strict=True)
    with Image.open(sparsop.folder / "b.tif") as stack:
        stack.seek(4)
        assert_array_equal(stack, values[4])
    sparsop("convert", "a.tif", "b.tif", "--bits", 32)
    levels = np.float32(values / np.iinfo(kind).max)
    assert_array_equal(tifffile.imread(sparsop.folder / "b.tif"), levels, strict=True)


@pytest.mark.parametrize("shape", [(2, 1, 1), (3, 3, 3), (2, 2, 3, 5), (2, 19, 21), (2, 24, 24)])
def test_tifffile_reads_a_small_stack(sparsop: Command, shape: tuple[int, ...]) -> None:
    kernel = RANDOM.random(shape, np.float32)
    sparsop.save(kernel=kernel)
    sparsop("convert", "kernel.npy", "a.tif")
    assert_array_equal(tifffile.imread(sparsop.folder / "a.tif"), kernel, strict=True)
    sparsop("convert", "a.tif", "again.npy")
    assert_array_equal(sparsop.load("again"), kernel, strict=True)
