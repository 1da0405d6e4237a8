"""Reads and writes the files that the command does: arrays, sparse matrices, pictures and sound.

The extension chooses the format. After it may come a variable and options, as in ``"data.mat:A"``,
``"scan.h5:exchange/data"`` or ``"log.csv:volts:decimal=comma"``.
"""

import errno
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse

from . import _core
from ._arrays import Array, numbers, working_type
from ._matrices import sparse_entries
from ._warnings import warn

__all__ = ["Contents", "MissingFileError", "read", "read_file", "write"]

_Name: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]


class MissingFileError(FileNotFoundError, ValueError):
    """The file to read does not exist. Like all bad input, it is also a ValueError."""


@dataclass(frozen=True, eq=False)
class Contents:
    """The values of a file, and what it says about them."""

    values: Any
    """A NumPy array, or a SciPy ``csc_array`` if the file is sparse."""
    is_picture: bool = False
    sample_rate: int = 0
    """The frames in a second of sound. For other files it is 0."""
    has_channels: bool = False
    """The last axis of a picture holds its colours or bands."""
    bits: int = 0
    """The bits in a sample of a picture whose values are levels from 0 to 1. Otherwise it is 0."""
    header: object = field(default=None, repr=False)
    """The geometry of a NIfTI or SEG-Y file, which `write` puts into a file of the same format."""


def _encoded(path: _Name) -> bytes:
    if not hasattr(_core, "read_file"):
        raise ImportError(
            "this sparsop was built without the libraries of the file formats; install the wheel, "
            "or build it again with -DSPARSOP_BUILD_IO=ON, which names the packages it needs"
        )
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError(f"the name {path!r} holds a null character")
    return name


def read_file(path: _Name, *, colour: bool = False) -> Contents:
    """What `read` returns, with a sound's rate and a picture's bits and channels."""
    name = _encoded(path)
    try:
        values, facts, warnings = _core.read_file(name, bool(colour))
    except ValueError:
        file = os.fsdecode(_core.file_of(name))
        if Path(file).exists():
            raise
        raise MissingFileError(errno.ENOENT, os.strerror(errno.ENOENT), file) from None
    for warning in warnings:
        warn(os.fsdecode(warning))
    return Contents(
        scipy.sparse.csc_array(*values) if isinstance(values, tuple) else values, *facts
    )


def read(path: _Name, *, colour: bool = False) -> Any:
    """The array in a file, or a SciPy ``csc_array`` if the file is sparse.

    Single precision stays single, and integers become double. A picture with unsigned samples of up
    to 16 bits has levels from 0 to 1. With `colour`, a colour picture is rows x columns x 3;
    otherwise it is read in grey, with a warning. The pages of a TIFF stack are the first axis.
    """
    return read_file(path, colour=colour).values


def _stored(array: Array, name: bytes) -> tuple[Array, int | None]:
    """As a type that the library takes, and the bits of integers that are a picture's levels."""
    kind = array.dtype.str[1:]
    if kind in ("u1", "u2") and _core.is_picture_name(name):
        return array / np.iinfo(array.dtype).max, 8 * array.itemsize
    if kind == "i2" and name.lower().endswith(b".wav"):
        return array / 32768, None
    return np.require(array, bool if kind == "b1" else working_type(array.dtype), "A"), None


def write(
    path: _Name,
    values: Any,
    *,
    colour: bool = False,
    bits: int | None = None,
    rate: int | None = None,
) -> None:
    """Writes an array, a SciPy sparse matrix or `Contents`, as ``sparsop convert`` does.

    The file is replaced in one step, so a failure leaves the old one whole. Values that would be
    clipped are refused: a picture holds levels from 0 to 1, and a sound values from -1 to 1. Arrays
    of ``uint8`` and ``uint16`` are a picture's samples, and of ``int16`` a sound's.

    `colour` says that the last axis of a TIFF file holds channels; in other pictures three of them
    need no saying. `bits` is 8, 16, or 32 for the floats of TIFF. `rate` is for ``.wav``.
    """
    name = _encoded(path)
    file = values if isinstance(values, Contents) else Contents(values)
    entries: _core.Sparse | Array
    is_sparse = scipy.sparse.issparse(file.values)
    if is_sparse:
        entries = sparse_entries(file.values)
    else:
        entries, own_bits = _stored(numbers(file.values, "what is written"), name)
        bits = own_bits if bits is None else bits
    is_mask = is_sparse and file.values.dtype == bool
    facts = (file.is_picture, file.sample_rate, file.has_channels, file.bits, file.header)
    for warning in _core.write_file(name, entries, is_mask, facts, bool(colour), bits, rate):
        warn(os.fsdecode(warning))
