"""How the user asked for tables to be read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class ReadOptions:
    """Reading options, named as on the command line."""

    by: str | None = None
    ages: str = "auto"  # auto, completed or exact
    age_unit: str | None = None  # years or months, where neither header nor label says
    equivocal: str = "drop"  # drop, positive or negative
    column: Mapping[str, str] = field(default_factory=dict)  # role -> header
    value: Mapping[str, Sequence[str]] = field(default_factory=dict)  # meaning -> codes
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)  # header -> values to keep
    pool: Sequence[str] = ()  # headers whose several values are to be pooled on purpose
    sheet: str | None = None
