"""Published claims, as manuscript/claims.yaml lists them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

from analysis.studies.evidence import Value

STUDIES = ("belgium", "drc", "poland", "catalytic")
KINDS = ("conclusion", "number")


@dataclass(frozen=True)
class Claim:
    id: str
    source: str
    published: str | bool  # as printed
    tolerance: float | None  # None where the claim is not a number
    kind: str
    family: str  # the printed table, fit or statement that it belongs to
    part: str = ""
    restricted_part: str = ""  # replaces `part` where it was fitted to restricted records
    basis: str = "data"
    note: str = ""
    counted: bool = True  # in the totals

    @property
    def study(self) -> str:
        return self.id.split(".")[0]

    def distance(self, value: Value) -> float:
        """How far a value is from the printed number. Words are 0 or 1 apart."""
        if value is None:
            return math.inf
        if self.tolerance is None:
            return float(value != self.published)
        return abs(float(value) - float(str(self.published).removeprefix("<")))

    def matches(self, value: Value) -> bool:
        if value is None:
            return False
        if (printed := str(self.published)).startswith("<"):
            return float(value) < float(printed[1:])
        # The margin only absorbs binary rounding, for a value exactly on the limit.
        return self.distance(value) <= (self.tolerance or 0) * (1 + 1e-9)


def _tolerance(published: str | bool, stated: float | str | None) -> float | None:
    if isinstance(published, bool):
        return None
    try:
        printed = Decimal(published.removeprefix("<"))
    except InvalidOperation:
        return None
    if published.startswith("<"):
        return 0.0
    half_unit = 0.5 * 10.0 ** int(printed.as_tuple().exponent)
    if isinstance(stated, str) and stated.endswith("%"):
        return max(half_unit, abs(float(printed)) * float(stated[:-1]) / 100)
    return half_unit if stated is None else float(stated)


def expand(entry: Mapping[str, Any]) -> Iterator[Claim]:
    """The claims of one entry of claims.yaml: one for each leaf of ``published``."""
    name, published = entry["id"], entry["published"]
    entry = {"family": name, **entry}
    if isinstance(published, Mapping):
        for key, leaf in published.items():
            yield from expand({**entry, "id": f"{name}.{key}", "published": leaf})
        return
    if not isinstance(published, str | bool):
        raise ValueError(f"{name}: quote {published!r}, so that its printed precision is kept")
    tolerance = _tolerance(published, entry.get("tolerance"))
    kind = "conclusion" if tolerance is None else "number"
    claim = Claim(**{"kind": kind, **entry, "tolerance": tolerance})
    if claim.study not in STUDIES or claim.basis not in ("data", "simulation"):
        raise ValueError(f"{name}: unknown study or basis")
    if claim.kind not in KINDS or claim.family.split(".")[0] != claim.study:
        raise ValueError(f"{name}: unknown kind, or a family of another study")
    yield claim
