"""Hold the arguments of a public function to its annotations."""

import inspect
import os
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import wraps
from numbers import Integral, Real
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, ParamSpec, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np
import pandas as pd

from analysis.errors import InputError

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
_UNIONS, _LISTS, _DICTS = (Union, UnionType), (Sequence, tuple, list), (Mapping, dict)
_NAMES = {
    bool: "True or False",
    int: "a whole number",
    float: "a number",
    str: "text",
    Path: "a path",
    os.PathLike: "a path",
    NoneType: "None",
}


def _plain(value: Any) -> Any:
    """Python's own numbers and text in place of NumPy's, which JSON and YAML cannot write."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, np.floating):
        return float(str(value))  # so that a float32 0.99 is 0.99, not 0.99000001
    if isinstance(value, np.integer | np.bool_ | np.str_):
        return value.item()
    if isinstance(value, Mapping):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(_plain, value))
    return value


def _convert(value: Any, hint: Any) -> Any:
    """``value`` as the type that ``hint`` names. Raises a TypeError where that would be a guess."""
    kind, parts = get_origin(hint) or hint, get_args(hint)
    value = _plain(value)
    is_number = isinstance(value, Real | Decimal) and not isinstance(value, bool)
    if kind is Any:
        return value
    if kind in _UNIONS:
        for part in parts:
            with suppress(TypeError, OverflowError):
                return _convert(value, part)
    elif kind is Literal:
        if isinstance(value, str | int) and value in parts:
            return value
    elif kind is bool:
        if value is None or (isinstance(value, int) and value in (0, 1)):
            return bool(value)
    elif kind is int:
        if is_number and (isinstance(value, Integral) or float(value).is_integer()):
            return int(value)
    elif kind is float:
        if is_number:
            return float(value)
    elif kind is Path:
        return Path(value)
    elif kind in _DICTS:
        if isinstance(value, Mapping | pd.Series):
            return {key: _convert(item, parts[1]) for key, item in value.items()}
    elif kind in _LISTS:
        is_list = not isinstance(value, str | bytes | Mapping | pd.DataFrame)
        if is_list and isinstance(value, Iterable):
            return tuple(_convert(item, parts[0]) for item in value)
    elif isinstance(value, kind):
        return value
    raise TypeError


def _described(hint: Any) -> str:
    kind, parts = get_origin(hint) or hint, get_args(hint)
    if kind in _UNIONS:
        return " or ".join(dict.fromkeys(_described(x) for x in parts if x is not NoneType))
    if kind is Literal:
        return " or ".join(map(repr, parts))
    if kind in _LISTS:
        return f"a list in which each item is {_described(parts[0])}"
    if kind in _DICTS:
        each = "" if parts[1] is Any else f" in which each value is {_described(parts[1])}"
        return f"a dict{each}"
    return _NAMES.get(kind) or f"a {kind.__name__}"


def _argument(name: str, value: Any, hint: Any) -> Any:
    try:
        return _convert(value, hint)
    except (TypeError, OverflowError):
        found = f"{reprlib.repr(value)}, of type {type(value).__name__}"
        raise InputError(f"{name} is {found}. Give {_described(hint)}.") from None


def checked(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Convert each argument to its annotated type, or raise an ``InputError`` that names it.

    ``**options`` is annotated as ``Unpack[SomeTypedDict]``. There, None means "not given".
    """
    signature = inspect.signature(function)

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned:
        try:
            bound = signature.bind(*args, **kwargs)
        except TypeError as error:
            raise TypeError(f"{function.__name__}() {error}") from None
        for name, value in bound.arguments.items():
            parameter = signature.parameters[name]
            if parameter.kind is parameter.VAR_KEYWORD:
                hints = get_type_hints(get_args(parameter.annotation)[0])
                if unknown := sorted(set(value) - set(hints)):
                    raise TypeError(
                        f"{function.__name__}() got an unexpected keyword argument {unknown[0]!r}"
                    )
                bound.arguments[name] = {
                    key: _argument(key, item, hints[key])
                    for key, item in value.items()
                    if item is not None
                }
            elif parameter.annotation is not parameter.empty:
                bound.arguments[name] = _argument(name, value, parameter.annotation)
        return function(*bound.args, **bound.kwargs)

    return call
