"""Published claims, and the rule that gives each its verdict."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

from analysis.stages.evidence import Evidence, Value
from analysis.stages.files import MISSING

STUDIES = ("belgium", "drc", "poland", "catalytic")
VERDICTS = ("reproduced", "reproduced-with-erratum", "differs", "consistent", "not-checkable")


@dataclass(frozen=True)
class Claim:
    id: str
    source: str
    published: str | bool  # as printed
    tolerance: float | None  # None where the claim is not a number
    part: str = ""
    basis: str = "data"
    note: str = ""

    @property
    def study(self) -> str:
        return self.id.split(".")[0]

    def matches(self, value: Value) -> bool:
        if value is None:
            return False
        if self.tolerance is None:
            return value == self.published
        # The margin only absorbs binary rounding, for a value exactly on the limit.
        margin = self.tolerance * (1 + 1e-9)
        if (printed := str(self.published)).startswith("<"):
            return float(value) < float(printed[1:])
        return abs(float(value) - float(printed)) <= margin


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
    if isinstance(published, Mapping):
        for key, leaf in published.items():
            yield from expand({**entry, "id": f"{name}.{key}", "published": leaf})
        return
    if not isinstance(published, str | bool):
        raise ValueError(f"{name}: quote {published!r}, so that its printed precision is kept")
    claim = Claim(**{**entry, "tolerance": _tolerance(published, entry.get("tolerance"))})
    if claim.study not in STUDIES or claim.basis not in ("data", "simulation"):
        raise ValueError(f"{name}: unknown study or basis")
    yield claim


def show(value: Value) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else value if isinstance(value, str) else f"{value:.7g}"


def judge(claim: Claim, found: Evidence, origin: str) -> tuple[str, Value, str]:
    """The verdict, the value that it rests on, and what a reader must know about that value."""
    if origin == MISSING:
        return "not-checkable", None, "Not run: its data are not at hand."
    if found.value is None and found.with_erratum is None:
        return "not-checkable", None, ""
    if claim.basis == "data" and origin == "synthetic":
        remark = f"The synthetic stand-in gives {show(found.value)}, which checks code only."
        return "not-checkable", None, remark
    if claim.matches(found.value):
        mended = found.correct is not None and not claim.matches(found.correct)
        remark = f"With the source's errors mended: {show(found.correct)}." if mended else ""
        return "consistent" if claim.basis == "simulation" else "reproduced", found.value, remark
    if not found.erratum:
        return "differs", found.value, ""
    if found.correct is None:
        raise ValueError(f"{claim.id}: an erratum needs the correct value beside it")
    erratum, correct = found.erratum.rstrip("."), f"Correct value: {show(found.correct)}."
    if claim.matches(found.with_erratum):
        plain = "" if found.value is None else f" Without it: {show(found.value)}."
        remark = f"Erratum: {erratum}.{plain} {correct}"
        return "reproduced-with-erratum", found.with_erratum, remark
    tried = f"Also tried ({erratum}): {show(found.with_erratum)}. {correct}"
    return "differs", found.with_erratum if found.value is None else found.value, tried
