"""Draw a sketch as SVG. Loading Matplotlib and drawing with it take longer than most fits.

Lengths are in points. Text stays text, so the browser's fonts show a name in any script.
"""

import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

import numpy as np

from analysis.arrays import Array
from analysis.plots.sketch import WIDTH, Axis, Mark, Sketch
from analysis.plots.style import SYNTHETIC, VERMILION

INCH = 72
FONT, LINE = 8, 11  # the size of text, and the height of a line of it
TICK, GAP, KEY = 3.5, 3, 14  # lengths of a tick, a space and a legend's sample
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def _width(text: str) -> float:
    """On the generous side, since the font is the browser's."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" or letter in "%MWm" for letter in text)
    return FONT * (0.6 * len(text) + 0.4 * wide)


def _text(text: str, x: float, y: float, anchor: str = "middle", more: str = "") -> str:
    """``y`` is the middle of the line."""
    place = f'x="{x:.1f}" y="{y + 0.35 * FONT:.1f}" text-anchor="{anchor}"'
    return f"<text {place} {more}>{escape(_NOT_XML.sub(' ', text))}</text>"


def _round_values(low: float, high: float, most: int, *, whole: bool = False) -> Array:
    """At most ``most`` + 1 multiples of a round step."""
    least = max((high - low) / most, 1 if whole else 0)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= least * (1 - 1e-9))
    return step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)


def _log_values(low: float, high: float, most: int) -> Array:
    powers = 10.0 ** np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    values = np.outer(powers, (1, 2, 5) if len(powers) <= 4 else 1).ravel()
    values = values[(low <= values) & (values <= high)]
    if len(values) < 3:
        return _round_values(low, high, most)
    return values[:: math.ceil(len(values) / (most + 1))]


def ticks(axis: Axis, most: int) -> dict[float, str]:
    """The values to mark on an axis, with their labels."""
    if axis.names:
        return dict(enumerate(axis.names))
    low, high = sorted(axis.ends)
    if axis.scale == "log":
        return {x: f"{x:,.10g}" for x in _log_values(low, high, most)}
    values = _round_values(low, high, most, whole=axis.scale == "whole")
    factor, unit = (100, "%") if axis.scale == "percent" else (1, "")
    step = factor * (values[1] - values[0] if len(values) > 1 else high - low)
    decimals = max(-math.floor(math.log10(step) + 1e-6), 0)
    form = f".{decimals}f" if decimals <= 6 and high < 1e7 else ".6g"
    return {x: f"{factor * x:{form}}{unit}".replace("-", "\N{MINUS SIGN}") for x in values}


@dataclass(frozen=True)
class _Ruler:
    """An axis, laid between two places on the page."""

    axis: Axis
    start: float
    end: float

    def __call__(self, values: Array | float) -> Array:
        scale = np.log if self.axis.scale == "log" else np.asarray
        low, high = scale(self.axis.ends)
        places = self.start + (self.end - self.start) * (scale(values) - low) / (high - low)
        return np.clip(places, -1e6, 1e6)  # browsers drop a shape that reaches too far


def _runs(points: Array) -> list[Array]:
    """The stretches of (points, coordinates) that have no NaN."""
    known = np.r_[False, ~np.isnan(points).any(axis=1), False]
    return [points[a:b] for a, b in np.flatnonzero(np.diff(known)).reshape(-1, 2)]


def _shape(mark: Mark, x: Array, y: Array) -> str:
    """A mark, at these places on the page."""
    runs = _runs(np.column_stack([x, y.T]))
    paint = f'opacity="{mark.opacity:g}" '
    if mark.kind in ("dots", "rings"):
        fill = mark.colour if mark.kind == "dots" else "white"
        dots = "".join(
            f'<circle cx="{a:.2f}" cy="{b:.2f}" r="{mark.size / 2:g}"/>'
            for run in runs
            for a, b in run.tolist()
        )
        return f'<g {paint}fill="{fill}" stroke="{mark.colour}" stroke-width="0.8">{dots}</g>'
    if mark.kind == "area":
        runs = [np.vstack([run[:, :2], run[::-1, ::2]]) for run in runs]
        paint += f'fill="{mark.colour}"'
    else:
        paint += f'fill="none" stroke="{mark.colour}" stroke-width="{mark.size:g}"'
        paint += f' stroke-dasharray="{mark.size:g} {1.65 * mark.size:g}"' * (mark.kind == "dotted")
    path = "".join("M" + " ".join(f"{a:.2f},{b:.2f}" for a, b in run.tolist()) for run in runs)
    return f'<path {paint} d="{path}"/>'


def _legend(marks: list[Mark], left: float, top: float) -> tuple[list[str], float]:
    """A key to the marks in rows, under the plot where it can hide nothing, and its lower edge."""
    parts, x, y = [], left, top + LINE / 2
    for mark in marks:
        width = KEY + GAP + _width(label := str(mark.label))
        if x > left and x + width > WIDTH * INCH:
            x, y = left, y + LINE
        xs = np.array([x + KEY / 2] if mark.kind in ("dots", "rings") else [x, x + KEY])
        ys = np.add.outer([-3, 3] if mark.kind == "area" else 0, np.full(len(xs), y))
        parts += [_shape(mark, xs, ys), _text(label, x + KEY + GAP, y, "start")]
        x += width + 2 * GAP
    return parts, y + LINE / 2 if marks else top


def _frame(x: _Ruler, y: _Ruler, up: dict[float, str]) -> Iterator[str]:
    """Both axes, with their ticks and labels."""
    left, bottom = x.start, y.start
    for most in range(9, 2, -1):  # as many labels as have room
        along = ticks(x.axis, most)
        if sum(_width(text) + 2 * GAP for text in along.values()) <= x.end - left:
            break
    path = f"M{left:.1f},{y.end:.1f}V{bottom:.1f}H{x.end:.1f}"
    for value, text in along.items():
        path += f"M{x(value):.2f},{bottom:.1f}v{TICK}"
        yield _text(text, float(x(value)), bottom + TICK + LINE / 2 + 1)
    for value, text in up.items():
        path += f"M{left:.1f},{y(value):.2f}h-{TICK}"
        yield _text(text, left - TICK - GAP, float(y(value)), "end")
    yield f'<path fill="none" stroke="black" stroke-width="0.6" d="{path}"/>'
    half = min(_width(x.axis.label), WIDTH * INCH) / 2
    middle = min((left + x.end) / 2, WIDTH * INCH - half)
    yield _text(x.axis.label, middle, bottom + TICK + 1.5 * LINE + 2, more=_fitted(x.axis.label))
    turned = 'transform="rotate(-90)" ' + _fitted(y.axis.label, bottom - y.end + 2 * LINE)
    yield _text(y.axis.label, -(bottom + y.end) / 2, GAP + LINE / 2, more=turned)


def _fitted(text: str, room: float = WIDTH * INCH, size: float = FONT) -> str:
    """The size of text, made smaller if it would not fit."""
    return f'font-size="{min(size, FONT * room / max(_width(text), 1)):.1f}"'


def svg(sketch: Sketch, title: str = "", *, synthetic: bool = False) -> bytes:
    sketch, width = sketch.framed(), WIDTH * INCH
    up = ticks(sketch.y, 6)
    left = TICK + 3 * GAP + LINE * bool(sketch.y.label) + max(map(_width, up.values()), default=0)
    top = 2 * GAP + LINE * (synthetic + bool(title))
    foot = sketch.height * INCH - GAP
    x = _Ruler(sketch.x, left, width - 4 * GAP)
    y = _Ruler(sketch.y, foot - TICK - 2 * LINE - 2, top)
    legend, foot = _legend([mark for mark in sketch.marks if mark.label], left, foot)
    height = foot + GAP
    inner = f'x="{left:.1f}" y="{top}" width="{x.end - left:.1f}" height="{y.start - top:.1f}"'
    warning = f'font-size="7" font-weight="bold" fill="{VERMILION}"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}pt" height="{height:g}pt" '
        f'viewBox="0 0 {width:g} {height:g}" font-size="{FONT}" stroke-linejoin="round" '
        'font-family="DejaVu Sans, Verdana, sans-serif">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<clipPath id="inner"><rect {inner}/></clipPath><g clip-path="url(#inner)">',
        *(_shape(mark, x(mark.x), y(mark.y)) for mark in sketch.marks),
        "</g>",
        *_frame(x, y, up),
        *legend,
    ]
    if title:
        size = _fitted(title, width - left, FONT + 0.5)
        parts.append(_text(title, left, top - GAP - LINE / 2, "start", size))
    if synthetic:
        parts.append(_text(f"{SYNTHETIC}: made up", width - GAP, LINE / 2 + 1, "end", warning))
    return "\n".join([*parts, "</svg>"]).encode()
