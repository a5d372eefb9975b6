"""Options that several commands share, and how their text becomes Python values."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from analysis.errors import InputError

_READING, _SURVEY, _RUNNING = "Reading the files", "Test and survey design", "Running"


def _option(name: str, kind: Any, default: Any, panel: str, text: str, **more: Any) -> Any:
    flag = "--" + name.replace("_", "-")
    annotation = Annotated[kind, typer.Option(flag, help=text, rich_help_panel=panel, **more)]
    keyword = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(name, keyword, default=default, annotation=annotation)


def _repeated(name: str, metavar: str, text: str) -> Any:
    return _option(name, list[str] | None, None, _READING, f"{text} Repeatable.", metavar=metavar)


READING = (
    _option("by", str | None, None, _READING, "Fit each group of this column.", metavar="COLUMN"),
    _repeated("where", "COLUMN=VALUE", "Keep only these rows."),
    _repeated("column", "ROLE=NAME", "Name a column whose header is not recognised."),
    _repeated("pool", "COLUMN", "Pool this column's years or groups on purpose."),
    _option(
        "sheet",
        str | None,
        None,
        _READING,
        "The worksheet, R data frame or file of a zip archive to read.",
        metavar="NAME",
    ),
    _option(
        "encoding",
        str | None,
        None,
        _READING,
        "The encoding of text files, such as cp1250 or mac-roman.",
        metavar="NAME",
    ),
)


def _design(name: str, text: str) -> Any:
    return _option(name, list[str] | None, None, _SURVEY, text, metavar="COLUMN")


PEOPLE = (
    _design("weight", "Sampling weights."),
    _design("cluster", "Primary sampling units, such as villages."),
    _design("stratum", "The strata in which they were sampled."),
    _repeated(
        "cutoff",
        "[ANTIGEN=]NUMBER",
        "Read titres, positive from this value. With 150,200 the range between is equivocal.",
    ),
    _repeated("value", "MEANING=CODE", "Explain a result code, as in negative=2."),
    _option(
        "equivocal",
        Literal["drop", "positive", "negative"],
        "drop",
        _READING,
        "What equivocal results count as.",
    ),
    _option(
        "ages",
        Literal["auto", "completed", "exact"],
        "auto",
        _READING,
        "Whether 7 means from the 7th to the 8th birthday (completed) or exactly 7.0.",
    ),
    _option(
        "age_unit",
        Literal["years", "months"] | None,
        None,
        _READING,
        "The unit of ages, where no header or label gives it.",
    ),
)
TEST = (
    _option("sensitivity", float, 1.0, _SURVEY, "Share of the immune who test positive."),
    _option("specificity", float, 1.0, _SURVEY, "Share of the susceptible who test negative."),
    _option("design_effect", float, 1.0, _SURVEY, "Variance inflation of a cluster survey."),
)
SAMPLING = (_option("ess", int, 400, _RUNNING, "Least bulk effective sample size to reach."),)
RUNNING = (
    _option("out", Path, Path("serofit-results"), _RUNNING, "Output folder.", metavar="DIR"),
    _option(
        "excel_csv", bool, False, _RUNNING, "Write CSV files whose accents Windows Excel shows."
    ),
    _option("seed", int, 0, _RUNNING, "The same seed gives the same numbers."),
    _option("jobs", int | None, None, _RUNNING, "Groups to fit at once.", show_default="all cores"),
    _option(
        "scheduler", str | None, None, _RUNNING, "Fit groups on a Dask cluster.", metavar="ADDRESS"
    ),
    _option("quiet", bool, False, _RUNNING, "Print only errors."),
)


def shared(*groups: tuple[inspect.Parameter, ...]) -> Callable[[Any], Any]:
    """Show these options to Typer in place of a command's ``**options``."""

    def extend(command: Any) -> Any:
        signature = inspect.signature(command)
        own = [p for p in signature.parameters.values() if p.kind is not p.VAR_KEYWORD]
        added = [option for group in groups for option in group]
        command.__signature__ = signature.replace(parameters=own + added)
        return command

    return extend


def _pairs(flag: str, texts: list[str]) -> dict[str, list[str]]:
    pairs: dict[str, list[str]] = {}
    for text in texts:
        name, sign, value = text.partition("=")
        if not (name and sign):
            raise InputError(f"--{flag} {text}: write two parts joined by '=', as --help shows.")
        pairs.setdefault(name.strip(), []).append(value.strip())
    return pairs


def _once(flag: str, texts: list[str]) -> dict[str, str]:
    pairs = _pairs(flag, texts)
    if twice := [name for name, values in pairs.items() if len(set(values)) > 1]:
        raise InputError(f"--{flag} gives {twice[0]} more than one value. Keep one.")
    return {name: values[0] for name, values in pairs.items()}


def _number(flag: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"--{flag}: {text!r} is not a number. Use a decimal point.") from None


_PARSERS: dict[str, Callable[[Any], Any]] = {
    "cutoff": lambda texts: _once("cutoff", [x if "=" in x else f"all={x}" for x in texts]),
    "where": lambda texts: _pairs("where", texts),
    "value": lambda texts: _pairs("value", texts),
    "column": lambda texts: _once("column", texts),
    "fix": lambda texts: {k: _number("fix", v) for k, v in _once("fix", texts).items()},
    "breaks": lambda text: [_number("breaks", part) for part in text.split(",")],
    "dose_ages": lambda text: [_number("dose-ages", part) for part in text.split(",")],
    "age_bands": lambda text: [_number("age-bands", part) for part in text.split(",")],
}


def keywords(arguments: dict[str, Any]) -> dict[str, Any]:
    """The Python function's keyword arguments, from those that a command was given."""
    given = {name: value for name, value in arguments.items() if value is not None}
    return {name: _PARSERS[name](v) if name in _PARSERS else v for name, v in given.items()}
