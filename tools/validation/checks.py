"""One of our values beside a peer's, and the rule by which they agree."""

from collections.abc import Iterable
from typing import NamedTuple

import pandas as pd

from analysis import Result

# A separate implementation of our own model, written for checking. It is not published.
SEPARATE = "Separate program"


class NotConvergedError(RuntimeError):
    """A fit whose values cannot be trusted, however well they agree."""


class Check(NamedTuple):
    what: str
    ours: str
    theirs: str
    peer: str
    rule: str
    agrees: bool


def near(
    what: str, ours: float, theirs: float, *, peer: str, within: float, decimals: int
) -> Check:
    """Two estimates of one number. A missing estimate does not agree."""
    rule = f"Within {within:.{decimals}f}" if within else "Equal"
    agrees = bool(abs(ours - theirs) <= within)
    return Check(what, f"{ours:.{decimals}f}", f"{theirs:.{decimals}f}", peer, rule, agrees)


def inside(what: str, ours: pd.Series, theirs: float, *, peer: str, decimals: int) -> Check:
    """The weaker test, for a peer that has another estimator or other priors."""
    estimate, lower, upper = (f"{ours[x]:.{decimals}f}" for x in ("estimate", "lower", "upper"))
    agrees = bool(ours["lower"] <= theirs <= ours["upper"])
    shown = f"{estimate} ({lower}–{upper})"
    return Check(what, shown, f"{theirs:.{decimals}f}", peer, "In our interval", agrees)


def converged(result: Result) -> Result:
    if not result.complete:
        raise NotConvergedError(" ".join(("A fit failed or did not converge.", *result.warnings)))
    return result


def table(checks: Iterable[Check]) -> str:
    """A Markdown table, padded so that it also reads well in a terminal."""
    rows = [["Quantity", "Ours", "Peer's", "Peer", "Rule", "Agrees"]]
    rows += [[*check[:-1], "Yes" if check.agrees else "NO"] for check in checks]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)
