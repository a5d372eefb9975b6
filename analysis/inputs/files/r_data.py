"""A data frame in one of R's files (.rda, .RData, .rds) to a grid."""

import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.inputs.files.frames import cell_text, frame_grid, with_labels
from analysis.inputs.files.grid import HEAD_ROWS, ChoosePart, Grid

Attributes = Mapping[str, Any]
_REMEDY = "In R, save the table as CSV with write.csv()."


def is_r_data(content: bytes) -> bool:
    """A workspace names its format. A single object starts with its layout and version."""
    starts = rb"RD[XAB][23]\r?\n|X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n"
    return bool(re.match(starts, content))


def _numbers(values: Any) -> pd.Series:
    return pd.Series(np.ma.filled(np.ma.asarray(values).astype(float), np.nan))


def _dates(values: Any, _: Attributes) -> Any:
    return pd.to_datetime(_numbers(values), unit="D", errors="coerce").array


def _times(values: Any, attributes: Attributes) -> Any:
    times = pd.to_datetime(_numbers(values), unit="s", utc=True, errors="coerce")
    zone = str(attributes.get("tzone", [""])[0])
    return times.dt.tz_convert(zone or "UTC").array


def _durations(values: Any, attributes: Attributes) -> Any:
    """A difference of two dates keeps its unit, so that an age of 90 days is not 90 years."""
    unit = attributes["units"][0]
    return _numbers(values).map(lambda x: f"{cell_text(x)} {unit}", na_action="ignore").array


def _labelled(values: Any, attributes: Attributes) -> Any:
    """A column that the package haven imported from Stata or SPSS, with its value labels."""
    codes: Any = attributes.get("labels")
    if not hasattr(codes, "coords"):
        return values
    names = codes.coords[codes.dims[0]].values.tolist()
    labels = dict(zip(codes.values.tolist(), names, strict=True))
    return with_labels(pd.Series(values), labels).array


def _inside(path: str, name: object) -> str:
    return f"{path}${name}" if path else str(name)


def _variable_labels(
    node: Any, convert: Callable[[Any], Any], path: str = ""
) -> Iterator[tuple[str, str]]:
    """The attribute "label" of each column, by its path. rdata drops it, yet it may give a unit."""

    def attribute(owner: Any, wanted: str) -> Any:
        pairs = owner.attributes
        while pairs is not None and pairs.tag is not None:
            if convert(pairs.tag) == wanted:
                return convert(pairs.value[0])
            pairs = pairs.value[1]
        return None

    if node.info.type.name == "LIST":  # the objects of a workspace
        if node.tag is not None:
            yield from _variable_labels(node.value[0], convert, str(convert(node.tag)))
        yield from _variable_labels(node.value[1], convert)
    elif node.info.type.name == "VEC" and (names := attribute(node, "names")) is not None:
        for name, child in zip(names, node.value, strict=True):
            yield from _variable_labels(child, convert, _inside(path, name))
            if isinstance(label := attribute(child, "label"), np.ndarray) and len(label) == 1:
                yield _inside(path, name), str(label[0])


def _objects(content: bytes, encoding: str | None) -> tuple[Any, dict[str, str]]:
    """What the file holds, and the variable labels in it."""
    try:
        import rdata
    except ImportError:
        raise InputError(
            f"R's files need the package rdata: install serofit's `all` extra. Or else: {_REMEDY}"
        ) from None
    classes = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "Date": _dates,
        "POSIXct": _times,
        "difftime": _durations,
        "haven_labelled": _labelled,
    }
    converter = rdata.conversion.SimpleConverter(classes, default_encoding=encoding)
    parsed = rdata.parser.parse_data(content)
    return converter.convert(parsed), dict(_variable_labels(parsed.object, converter.convert))


def _frames(found: Any, path: str = "") -> Iterator[tuple[str, pd.DataFrame]]:
    """Every data frame, and matrix with column names, by the name that R would give it."""
    if isinstance(found, pd.DataFrame):
        yield path, found
    elif isinstance(found, Mapping):
        for key, item in found.items():
            yield from _frames(item, _inside(path, key))
    elif isinstance(found, list):
        for number, item in enumerate(found, 1):
            yield from _frames(item, f"{path}[[{number}]]")
    elif hasattr(found, "to_pandas") and found.ndim == 2:
        yield path, found.to_pandas().rename_axis(index=None)


def read_r_data(name: str, content: bytes, choose: ChoosePart, encoding: str | None) -> Grid:
    try:
        with warnings.catch_warnings(action="ignore"):  # about classes that are read as plain data
            objects, labels = _objects(content, encoding)
            frames = dict(_frames(objects))
    except InputError:
        raise
    except Exception as error:  # rdata has no one error for a damaged file
        raise InputError(
            f"{name} is an R file that is damaged, or holds objects that cannot be read. {_REMEDY}"
        ) from error
    if not frames:
        raise InputError(f"{name} is an R file that holds no data frame. {_REMEDY}")
    title = next(iter(frames))
    if title:
        heads = {key: frame_grid(name, x.head(HEAD_ROWS)).head() for key, x in frames.items()}
        title = choose(heads, set(), "data frame")
    own = {column: labels.get(_inside(title, column), "") for column in frames[title]}
    grid = frame_grid(name, frames[title], own)
    return replace(grid, notes=[f"Data frame read: {title}."] if title else [])
