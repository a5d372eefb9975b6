"""A plot as plain data, which ``svg`` draws for the report and ``figures`` with Matplotlib."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

import numpy as np

from analysis.arrays import Array

WIDTH, HEIGHT = 3.3, 2.3  # inches, of one panel
MARGIN = 0.05  # of an axis, left free at an end that is not given
EDGES = (-np.inf, np.inf)


@dataclass(frozen=True, eq=False)
class Mark:
    """NaN breaks a line or an area, and an infinite value stands for the panel's edge."""

    kind: Literal["line", "dotted", "dots", "rings", "area"]
    x: Any
    y: Any  # (points,), or the lower and upper side of an area, (2, points)
    colour: str
    size: float = 1.3  # points: the width of a line or a dot
    opacity: float = 1.0
    label: str | None = None


@dataclass(frozen=True)
class Axis:
    label: str = ""
    low: float | None = None
    high: float | None = None
    scale: Literal["plain", "whole", "percent", "log"] = "plain"
    names: Sequence[str] = ()  # in place of the numbers 0, 1, 2 and so on

    def around(self, values: Iterable[Any]) -> Self:
        """The same axis, with each end that was not given set to show all the values."""
        log = self.scale == "log"
        shown = np.concatenate([np.asarray(each, float).ravel() for each in values])
        shown = np.log10(shown[shown > 0]) if log else shown
        shown = shown[np.isfinite(shown)]
        low, high = (shown.min(), shown.max()) if shown.size else (0.0, 1.0)
        if self.low is not None and not log:
            low, high = self.low, max(high, self.low)
        varies = high - low > 1e-9 * abs(high)
        room = MARGIN * (high - low if varies else abs(high) or 1)
        room = room if varies or self.scale != "whole" else 1
        ends = np.array([low - room, high + room])
        low, high = 10**ends if log else ends
        return replace(
            self,
            low=low if self.low is None else self.low,
            high=high if self.high is None else self.high,
        )

    @property
    def ends(self) -> tuple[float, float]:
        assert self.low is not None
        assert self.high is not None
        return self.low, self.high

    def inside(self, values: Any) -> Array:
        """Values, with those that stand for an edge put on it."""
        values = np.asarray(values, float)
        if self.scale == "log":
            values = np.where(values <= 0, -np.inf, values)
        return np.nan_to_num(values, nan=np.nan, neginf=min(self.ends), posinf=max(self.ends))


@dataclass(frozen=True, eq=False)
class Sketch:
    marks: Sequence[Mark]  # from the back to the front
    x: Axis
    y: Axis
    height: float = HEIGHT

    def framed(self) -> Self:
        """The same plot, with both ends of each axis set and every mark as finite or NaN."""
        x = self.x.around(mark.x for mark in self.marks)
        y = self.y.around(mark.y for mark in self.marks)
        marks = [replace(mark, x=x.inside(mark.x), y=y.inside(mark.y)) for mark in self.marks]
        return replace(self, marks=marks, x=x, y=y)


AGE = Axis("Age (years)")


def shares(label: str) -> Axis:
    return Axis(label, -0.03, 1.03, "percent")


def apart(starts: Any, ends: Any) -> Array:
    """One coordinate of separate segments, as that of a single broken line."""
    return np.column_stack([starts, ends, np.full(len(starts), np.nan)]).astype(float).ravel()


def ribbon(x: Any, rows: Any, colour: str, label: str | None = None) -> list[Mark]:
    """The ``estimate`` column of ``rows`` as a line, shaded from ``lower`` to ``upper``."""
    x, y = np.asarray(x, float), rows[["estimate", "lower", "upper"]].to_numpy(float).T
    if len(x) == 1:  # which would have no width
        x, y = x + np.array([-0.25, 0.25]), y.repeat(2, axis=1)
    return [
        Mark("area", x, y[1:], colour, opacity=0.18),
        Mark("line", x, y[0], colour, label=label),
    ]


def whiskers(
    x: Any, rows: Any, colour: str, label: str | None = None, *, hollow: bool = False
) -> list[Mark]:
    """The ``estimate`` column of ``rows`` as dots, each on a line from ``lower`` to ``upper``."""
    return [
        Mark("line", apart(x, x), apart(rows["lower"], rows["upper"]), colour, 0.8),
        Mark("rings" if hollow else "dots", x, rows["estimate"], colour, 4, label=label),
    ]
