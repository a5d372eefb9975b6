"""Compare a committed result file with its recomputed twin, within stated tolerances.

A value with no Monte Carlo error must agree to RELATIVE (or ABSOLUTE, near zero). A sampled one
must agree within SIGMAS standard errors of a difference between two runs.
"""

import csv
import json
import math
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

RELATIVE, ABSOLUTE = 1e-3, 1e-4
MINUS2_LOGLIK = 0.05  # for likelihoods and criteria, where a relative tolerance is far too wide
SIGMAS = 5
LEAST_ESS = 400  # assumed where a row does not give its own
QUANTILE_FACTOR = 2.7  # a normal 2.5% quantile's standard error, over that of the mean
SAMPLED_RELATIVE, SAMPLED_ABSOLUTE = 0.1, 0.05  # for sampled values that state no error
# These describe one run of a sampler and not the posterior. The `converged` flag is compared.
DIAGNOSTIC = re.compile(r"(^|_)(rhat|ess|autocorrelation|error|sampler|acceptance|note)(_|$)")
ENDS = ("estimate", "lower", "upper")
CRITERION = re.compile(r"(^|_)(loglik|aic|bic)(_|$)")


def _number(value: Any) -> float | None:
    try:
        return None if isinstance(value, bool) else float(value)
    except (TypeError, ValueError):
        return None


def tolerance(name: str, row: Mapping[str, Any], sampled: bool) -> float:
    """How far ``row[name]`` may move between two correct runs."""
    size = abs(float(row[name]))
    exact = MINUS2_LOGLIK if CRITERION.search(name) else max(RELATIVE * size, ABSOLUTE)
    if not sampled:
        return exact
    error = _number(row.get(f"{name}_error"))
    lower, upper = _number(row.get("lower")), _number(row.get("upper"))
    if error is None and name in ENDS and lower is not None and upper is not None:
        error = (upper - lower) / 3.92 / math.sqrt(_number(row.get("ess")) or LEAST_ESS)
        error *= 1 if name == "estimate" else QUANTILE_FACTOR
    if error is None:
        return max(SAMPLED_RELATIVE * size, SAMPLED_ABSOLUTE)
    return max(exact, SIGMAS * math.sqrt(2) * error)


def _differences(old: Any, new: Any, place: str, sampled: bool) -> Iterator[str]:
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        old, new = ({str(i + 1): item for i, item in enumerate(items)} for items in (old, new))
    if not (isinstance(old, dict) and isinstance(new, dict)):
        if old != new:
            yield f"{place}: {str(old)[:60]!r} was committed, {str(new)[:60]!r} recomputed"
        return
    for name in {**old, **new}:
        was, now = old.get(name), new.get(name)
        if was == now or (sampled and DIAGNOSTIC.search(name)):
            continue
        if _number(was) is None or _number(now) is None:
            yield from _differences(was, now, f"{place}/{name}", sampled)
        elif not abs(float(old[name]) - float(new[name])) <= (
            limit := tolerance(name, new, sampled)
        ):
            yield f"{place}/{name}: {was} was committed, {now} recomputed (tolerance {limit:.2g})"


def _load(path: Path) -> Any:
    if not path.exists():
        return "no such file"
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".json":
        return json.loads(text)
    return list(csv.DictReader(text.splitlines(keepends=True)))


def differences(committed: Path, recomputed: Path, sampled: bool) -> list[str]:
    """One line for each value of a CSV or JSON file that does not agree."""
    return list(_differences(_load(committed), _load(recomputed), committed.name, sampled))
