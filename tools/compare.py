"""Compare two folders of results, value by value, by rules that are fixed before any run.

A value NAME with a Monte Carlo error NAME_error beside it may move by a multiple of the standard
error of a difference between two runs. Every other value must repeat, but for rounding.
"""

import csv
import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from scipy.special import stdtrit

from analysis.stages.files import MISSING, STATUS, origin_of, read_json
from analysis.studies.monte_carlo import BLOCKS

RELATIVE, ABSOLUTE = 1e-3, 1e-4  # what rounding may do to an optimum on a flat ridge
CRITERIA = 0.05  # for likelihoods, AIC and BIC, where a relative tolerance is far too wide
FALSE_ALARM = 0.01  # the most chance that a correct rerun fails on any of its sampled values
CRITERION = re.compile(r"(^|_)(loglik|aic|bic)(_|$)")
# These describe one run of a sampler, and not the posterior. The `converged` flag is compared.
DIAGNOSTIC = re.compile(r"(^|_)(rhat|ess|autocorrelation|sampler|acceptance|divergences|note)(_|$)")
# A second estimate of a Bayes factor, which a run withholds where too few of its draws support it.
OPTIONAL = "log_bf_savage_dickey"
SAME_ERROR = {"with_erratum": "value", "correct": "value"}  # the readings of one claim's evidence
ONE_RUN = ("warnings.csv",)
LEDGER, ABSENT = "claims.csv", "(absent)"


def _number(value: Any) -> float | None:
    try:
        number = float(value)
    except (TypeError, ValueError):
        return None
    return None if isinstance(value, bool) or math.isnan(number) else number


def _is_word(value: Any) -> bool:
    return isinstance(value, bool | str) and value not in ("", ABSENT) and _number(value) is None


def multiplier(comparisons: int) -> float:
    """How many standard errors a difference may reach, by Bonferroni's correction.

    It is a quantile of Student's t, since each of the two errors is estimated from BLOCKS blocks.
    """
    return float(-stdtrit(2 * (BLOCKS - 1), FALSE_ALARM / 2 / max(comparisons, 1)))


@dataclass(frozen=True)
class Pair:
    """One value as published and as recomputed."""

    place: str
    was: Any
    now: Any
    error: float = 0  # of their difference; for a flag or a word, above 0 marks a close call

    def tolerance(self, sigmas: float) -> float | None:
        """How far a number may move. A flag or a word has no tolerance."""
        was, now = _number(self.was), _number(self.now)
        if was is None or now is None:
            return None
        criterion = CRITERION.search(self.place.rpartition("/")[2])
        rounding = max(RELATIVE * min(abs(was), abs(now)), ABSOLUTE)
        return (CRITERIA if criterion else rounding) + sigmas * self.error

    def agrees(self, sigmas: float) -> bool:
        if self.was == self.now:
            return True
        if (tolerance := self.tolerance(sigmas)) is None:
            return self.error > 0 and _is_word(self.was) and _is_word(self.now)
        return abs(float(self.was) - float(self.now)) <= tolerance

    def describe(self, sigmas: float) -> str:
        tolerance = self.tolerance(sigmas)
        limit = "" if tolerance is None else f" (tolerance {tolerance:.2g})"
        return f"{self.place}: published {str(self.was)[:60]}, now {str(self.now)[:60]}{limit}"


def _entries(value: Any) -> dict[str, Any] | None:
    if isinstance(value, list):
        return {str(number): item for number, item in enumerate(value, 1)}
    return value if isinstance(value, dict) else None


def _error_of(name: str, entries: dict[str, Any], outer: Any) -> Any:
    """The error beside a value, or its entry in the error beside its list or mapping."""
    inherited = outer.get(name) if isinstance(outer, dict) else outer
    return entries.get(f"{SAME_ERROR.get(name, name)}_error", inherited)


def pairs(place: str, was: Any, now: Any, sampled: bool, errors: Any = (0, 0)) -> Iterator[Pair]:
    """Every value of two nested lists and mappings, with the error of its difference."""
    old, new = _entries(was), _entries(now)
    if old is None or new is None:
        sizes = [1 if error is True else _number(error) or 0 for error in errors]
        yield Pair(place, was, now, math.hypot(*sizes) if sampled else 0)
    elif isinstance(was, list) and len(old) != len(new):
        yield Pair(place, f"{len(old)} rows", f"{len(new)} rows")
    else:
        errors = [_entries(error) or error for error in errors]
        for name in (both := old | new):
            is_error = name.endswith("_error") and name.removesuffix("_error") in both
            values = old.get(name, ABSENT), new.get(name, ABSENT)
            withheld = name == OPTIONAL and "" in values
            if not (sampled and (is_error or withheld or DIAGNOSTIC.search(name))):
                own = _error_of(name, old, errors[0]), _error_of(name, new, errors[1])
                yield from pairs(f"{place}/{name}", *values, sampled, own)


def _load(path: Path) -> Any:
    if not path.exists():
        return ABSENT
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".json":
        return json.loads(text)
    return list(csv.DictReader(text.splitlines(keepends=True)))


@dataclass
class Comparison:
    values: list[Pair] = field(default_factory=list)
    skipped: dict[str, str] = field(default_factory=dict)  # parts not compared, and why
    close_calls: list[str] = field(default_factory=list)  # verdicts within Monte Carlo error

    @property
    def sampled(self) -> int:
        return sum(pair.error > 0 for pair in self.values)

    @property
    def sigmas(self) -> float:
        return multiplier(self.sampled)

    def remarks(self) -> list[str]:
        """What was compared and what was not, in sentences."""
        return [
            f"Compared {len(self.values):,} values. The {self.sampled:,} sampled ones may move by "
            f"{self.sigmas:.1f} Monte Carlo standard errors.",
            *(f"Not compared: {part}, because {why}." for part, why in self.skipped.items()),
            *(f"A verdict lies within Monte Carlo error. {call}." for call in self.close_calls),
        ]

    def differences(self) -> list[str]:
        sigmas = self.sigmas
        return [pair.describe(sigmas) for pair in self.values if not pair.agrees(sigmas)]


def _compare_part(part: str, published: Path, recomputed: Path, found: Comparison) -> None:
    sides = published / part, recomputed / part
    if not all((side / STATUS).exists() for side in sides):
        here, there = ("present" if (side / STATUS).exists() else ABSENT for side in sides)
        found.values.append(Pair(part, here, there))
        return
    was, now = (read_json(side / STATUS) for side in sides)
    if now["origin"] == MISSING:
        found.skipped[part] = "its data are not at hand"
    elif now["origin"] == "restricted" != was["origin"]:
        found.skipped[part] = "it rests on your restricted records, and ours does not"
    else:
        for name in sorted({file.name for side in sides for file in side.iterdir()}):
            if not (now["sampled"] and name in ONE_RUN):
                old, new = (_load(side / name) for side in sides)
                found.values += pairs(f"{part}/{name}", old, new, now["sampled"])


def _evidence(results: Path) -> dict[str, tuple[str, float]]:
    """Each claim's part, and the Monte Carlo error of its value."""
    return {
        claim: (path.parent.name, float(fields.get("value_error") or 0))
        for path in results.glob("*/evidence.json")
        for claim, fields in read_json(path).items()
    }


def _is_close_call(row: dict[str, str], error: float, sigmas: float) -> bool:
    """Whether Monte Carlo error alone can carry this claim across the edge of its tolerance."""
    claimed, value, allowed = (_number(row[k]) for k in ("published", "reproduced", "tolerance"))
    if claimed is None or value is None or allowed is None:
        return error > 0
    return abs(abs(value - claimed) - allowed) < sigmas * error


def _compare_ledger(published: Path, recomputed: Path, found: Comparison) -> None:
    was, now = (
        {row["id"]: row for row in _load(side / LEDGER)} for side in (published, recomputed)
    )
    old, new, sigmas = _evidence(published), _evidence(recomputed), found.sigmas
    for claim in was | now:
        (part, first), (other, second) = old.get(claim, ("", 0)), new.get(claim, ("", 0))
        if claim not in was or claim not in now:
            here, there = ("listed" if claim in side else ABSENT for side in (was, now))
            found.values.append(Pair(f"{LEDGER}/{claim}", here, there))
        elif not {part, other} & found.skipped.keys():
            error = math.hypot(first, second)
            # The note only quotes the claim's evidence, whose numbers have been compared.
            errors = dict.fromkeys(was[claim].keys() - {"note"}, 0.0) | {"reproduced": error}
            verdicts = was[claim]["verdict"], now[claim]["verdict"]
            if len(set(verdicts)) > 1 and _is_close_call(now[claim], error, sigmas):
                found.close_calls.append(f"{claim}: {' became '.join(verdicts)}")
                del errors["verdict"]
            for column, size in sorted(errors.items()):
                cells = was[claim][column], now[claim].get(column, ABSENT)
                found.values.append(Pair(f"{LEDGER}/{claim}/{column}", *cells, size))


def _compare_totals(name: str, published: Path, recomputed: Path, found: Comparison) -> None:
    """A file that counts verdicts. The metrics also repeat each part's headline values."""
    was, now = (_load(side / name) for side in (published, recomputed))
    if isinstance(was, dict) and isinstance(now, dict):
        parts = {part.name for part in published.iterdir()}
        was, now = ({k: v for k, v in side.items() if k not in parts} for side in (was, now))
    found.values += pairs(name, was, now, sampled=False)


def compare(published: Path, recomputed: Path) -> Comparison:
    """Compare two folders laid out as results/ is."""
    found, sides = Comparison(), (published, recomputed)
    paths = [path for side in sides for path in side.glob("[!.]*") if path.suffix != ".partial"]
    for part in sorted({path.name for path in paths if path.is_dir()}):
        _compare_part(part, published, recomputed, found)
    if not (recomputed / LEDGER).exists():
        found.values.append(Pair(LEDGER, "present", ABSENT))
        return found
    _compare_ledger(published, recomputed, found)
    origins = [{origin_of(side / part) for side in sides} for part in found.skipped]
    # The totals can repeat only where every verdict has had to.
    if not found.close_calls and all(len(both) == 1 for both in origins):
        for name in sorted({path.name for path in paths if path.is_file()} - {LEDGER}):
            _compare_totals(name, published, recomputed, found)
    return found
