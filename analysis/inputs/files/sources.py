"""Open whatever the user gave as a table."""

import hashlib
import os
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from analysis.errors import InputError
from analysis.inputs.files.delimited import FindHeader, read_delimited
from analysis.inputs.files.frames import frame_grid, grid_sha256
from analysis.inputs.files.grid import ChoosePart, Grid
from analysis.inputs.files.packed import ZIP, check_bytes, unpack
from analysis.inputs.files.r_data import is_r_data, read_r_data
from analysis.inputs.files.stata import is_stata, read_stata
from analysis.inputs.limits import MAX_BYTES
from analysis.inputs.problems import quote

Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame


def name_of(source: Source) -> str:
    if isinstance(source, pd.DataFrame):
        return "DataFrame"
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"A table must be a path or a DataFrame, not {type(source).__name__}.")
    return Path(source).name or str(source)


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            # A pipe has no size until it has been read.
            size = os.fstat(file.fileno()).st_size
            content = file.read(MAX_BYTES + 1) if size <= MAX_BYTES else b""
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"{path} cannot be read ({reason}). Give a CSV or xlsx file.") from None
    check_bytes(path.name, max(size, len(content)))
    return content


def _grid(
    name: str, content: bytes, find_header: FindHeader, choose: ChoosePart, encoding: str | None
) -> Grid:
    if content.startswith(ZIP):
        from analysis.inputs.files.workbook import read_workbook  # openpyxl is slow to load

        return read_workbook(name, content, choose)
    if is_stata(content):
        return read_stata(name, content)
    if is_r_data(content):
        return read_r_data(name, content, choose, encoding)
    return read_delimited(name, content, find_header, encoding)


def read_grid(
    source: Source, find_header: FindHeader, choose: ChoosePart, encoding: str | None = None
) -> tuple[Grid, str]:
    """The cells of a source, and its SHA-256. The content decides the format, not the name."""
    name = name_of(source)
    if isinstance(source, pd.DataFrame):
        grid = frame_grid(name, source)
        return grid, grid_sha256(grid)
    content = _content(Path(source))
    sha256 = hashlib.sha256(content).hexdigest()
    content, member = unpack(name, content, choose)
    grid = _grid(name, content, find_header, choose, encoding)
    if member:
        grid = replace(grid, notes=[f"File read from the archive: {quote(member)}.", *grid.notes])
    return grid, sha256
