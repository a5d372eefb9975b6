"""How the user asked for tables to be read."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from analysis.errors import InputError, require_choice
from analysis.inputs.files.decoding import check_encoding
from analysis.inputs.parsing.titres import parse_cutoffs

CHOICES = {
    "ages": ("auto", "completed", "exact"),
    "age_unit": (None, "years", "months"),
    "equivocal": ("drop", "positive", "negative"),
}


def _texts(values: object) -> tuple[str, ...]:
    """One value or several, as text: ``where={"year": 2004}`` is as good as ``["2004"]``."""
    several = isinstance(values, Iterable) and not isinstance(values, str)
    return tuple(map(str, values)) if several else (str(values),)  # type: ignore[call-overload]


@dataclass(frozen=True)
class ReadOptions:
    """Reading options, named as on the command line.

    A key of ``column``, ``value`` or ``where`` can name its table, as in ``cases:year``. So can
    the header of a ``weight``, ``cluster`` or ``stratum``, each of which is one header or several.
    """

    by: str | None = None
    ages: str = "auto"
    age_unit: str | None = None  # where neither header nor label says
    equivocal: str = "drop"
    column: Mapping[str, str] = field(default_factory=dict)  # role -> header, position or ""
    value: Mapping[str, Sequence[str]] = field(default_factory=dict)  # meaning -> codes
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)  # header -> values to keep
    pool: Sequence[str] = ()  # headers whose several values are to be pooled on purpose
    sheet: str | None = None  # or a data frame of an R file, or a file of a zip archive
    encoding: str | None = None  # of text that is not Unicode
    weight: Sequence[str] = ()
    cluster: Sequence[str] = ()
    stratum: Sequence[str] = ()
    cutoff: Any = None  # becomes {antigen or "all": (negative below, positive from)}

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            require_choice(name, getattr(self, name), choices)
        for name, convert in (("column", str), ("value", _texts), ("where", _texts)):
            pairs = getattr(self, name) or {}
            if not isinstance(pairs, Mapping):
                raise InputError(f"{name} must be a dict, not {type(pairs).__name__}.")
            object.__setattr__(self, name, {str(key): convert(x) for key, x in pairs.items()})
        object.__setattr__(self, "pool", _texts(self.pool or ()))
        for name in ("weight", "cluster", "stratum"):
            headers = getattr(self, name)
            object.__setattr__(self, name, () if headers is None else _texts(headers))
        object.__setattr__(self, "cutoff", parse_cutoffs(self.cutoff))
        if not isinstance(self.by, str | None):
            raise InputError("by must be the name of one column.")
        if self.encoding is not None:
            check_encoding(self.encoding)
