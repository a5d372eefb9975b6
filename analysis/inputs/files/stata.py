"""A Stata data set (.dta) to a grid, with its value labels, dates and variable labels."""

import io
import re
import warnings

import pandas as pd
from pandas.io.stata import StataReader

from analysis.errors import InputError
from analysis.inputs.files.frames import frame_grid, with_labels
from analysis.inputs.files.grid import Grid


def is_stata(content: bytes) -> bool:
    """Files from Stata 13 on start with a tag, and older ones with their format and byte order."""
    return bool(re.match(rb"<stata_dta>|[\x66-\x73][\x00-\x02]\x01\x00", content))


def _read(content: bytes) -> tuple[pd.DataFrame, dict[str, str]]:
    # The labels are applied here, since pandas refuses two codes that share one.
    with StataReader(io.BytesIO(content), convert_categoricals=False) as reader:
        frame = reader.read()
        label_sets = reader.value_labels()
        for column, label_set in zip(frame.columns, reader._lbllist, strict=True):
            frame[column] = with_labels(frame[column], label_sets.get(label_set, {}))
        return frame, reader.variable_labels()


def read_stata(name: str, content: bytes) -> Grid:
    try:
        with warnings.catch_warnings(action="ignore"):
            frame, descriptions = _read(content)
    except Exception as error:  # pandas has no one error for a damaged file
        raise InputError(
            f"{name} is a Stata file that is damaged or cannot be read. In Stata, save the table "
            "as CSV with `export delimited`."
        ) from error
    return frame_grid(name, frame, descriptions)
