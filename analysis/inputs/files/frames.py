"""A DataFrame, or any typed value, to text that reads back without ambiguity."""

import datetime
import hashlib
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from analysis.inputs.files.grid import Grid, check_size, pack


def cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float | np.floating):
        text = f"{value:.15g}"  # as a spreadsheet shows it: 4.999999999999999 is 5
        return text + "0" if re.search(r"\.\d{3}$", text) else text  # 1.234 could be a thousand
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return str(value).replace("\x00", "").encode(errors="replace").decode()


def with_labels(column: pd.Series, labels: Mapping[Any, str]) -> pd.Series:
    """The column with each code that has a value label replaced by that label."""
    return column.astype(object).map(lambda code: labels.get(code, code)) if labels else column


def frame_grid(
    name: str, frame: pd.DataFrame, descriptions: Mapping[str, str] | None = None
) -> Grid:
    """The grid, with the column names as its first row. ``descriptions`` are by column name."""
    check_size(name, len(frame) + 1, frame.shape[1])
    named = [level for level in frame.index.names if level not in (None, *frame.columns)]
    if named:
        frame = frame.reset_index(named)
    codes, texts = [], []
    for header, column in frame.items():
        if column.dtype == np.float32:  # by way of text, so that 0.1 does not become 0.100000001
            column = column.astype(str).astype(float)
        try:
            indices, values = pd.factorize(column)
        except TypeError:  # cells that hold lists
            indices, values = pd.factorize(column.astype(str))
        levels = header if isinstance(header, tuple) else (header,)
        labels = [" ".join(map(cell_text, levels)), "", *map(cell_text, values)]
        codes.append(np.append(0, indices + 2).astype("<i4"))  # a missing value has index -1
        texts.append(pack(labels))
    described = {i: (descriptions or {}).get(header, "") for i, header in enumerate(frame.columns)}
    return Grid(codes, texts, np.full(len(frame) + 1, len(codes)), descriptions=described)


def grid_sha256(grid: Grid) -> str:
    """A hash of the cells, for a table that has no file."""
    digest = hashlib.sha256()
    for codes, texts in zip(grid.codes, grid.texts, strict=True):
        digest.update("\x00".join(texts.tolist()).encode() + codes.tobytes())
    return digest.hexdigest()
