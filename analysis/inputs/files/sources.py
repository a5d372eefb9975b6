"""Open whatever the user gave as a table."""

import hashlib
import os
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import pandas as pd

from analysis.errors import InputError
from analysis.inputs.files.delimited import FindHeader, read_delimited
from analysis.inputs.files.frames import read_frame
from analysis.inputs.files.grid import Grid
from analysis.inputs.limits import MAX_BYTES

if TYPE_CHECKING:
    from analysis.inputs.files.workbook import ChooseSheet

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
    if max(size, len(content)) > MAX_BYTES:
        raise InputError(
            f"{path.name} is larger than {MAX_BYTES // 10**6} MB, which is the limit. Delete the "
            "columns that are not needed, or give counts by age in place of one row a person."
        )
    return content


def read_grid(
    source: Source, find_header: FindHeader, choose_sheet: "ChooseSheet"
) -> tuple[Grid, str]:
    """The cells of a source, and its SHA-256. The content decides the format, not the name."""
    name = name_of(source)
    if isinstance(source, pd.DataFrame):
        return read_frame(name, source)
    content = _content(Path(source))
    sha256 = hashlib.sha256(content).hexdigest()
    if content.startswith(b"PK\x03\x04"):
        from analysis.inputs.files.workbook import read_workbook  # openpyxl is slow to load

        return read_workbook(name, content, choose_sheet), sha256
    return read_delimited(name, content, find_header), sha256
