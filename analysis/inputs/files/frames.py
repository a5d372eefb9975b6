"""A DataFrame, or any typed value, to text that reads back without ambiguity."""

import datetime
import hashlib
import re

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


def read_frame(name: str, frame: pd.DataFrame) -> tuple[Grid, str]:
    """The grid, with the column names as its first row, and a SHA-256 of its cells."""
    check_size(name, len(frame) + 1, frame.shape[1])
    named = [level for level in frame.index.names if level not in (None, *frame.columns)]
    if named:
        frame = frame.reset_index(named)
    codes, texts = [], []
    digest = hashlib.sha256()
    for header, column in frame.items():
        try:
            indices, values = pd.factorize(column)
        except TypeError:  # cells that hold lists
            indices, values = pd.factorize(column.astype(str))
        levels = header if isinstance(header, tuple) else (header,)
        labels = [" ".join(map(cell_text, levels)), "", *map(cell_text, values)]
        codes.append(np.append(0, indices + 2).astype("<i4"))  # a missing value has index -1
        texts.append(pack(labels))
        digest.update("\x00".join(labels).encode() + codes[-1].tobytes())
    return Grid(codes, texts, np.full(len(frame) + 1, len(codes))), digest.hexdigest()
