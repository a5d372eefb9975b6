"""The report's plots are read back as a person reads them: against their own tick labels."""

import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from analysis.plots.panels import intervals
from analysis.plots.sketch import Axis, Mark, Sketch, ribbon
from analysis.plots.svg import FONT, svg, ticks

PLAIN = Axis()


def drawn(sketch, title=""):
    return ElementTree.fromstring(svg(sketch, title))


def heights(picture):
    """The height on the page of each label of the upright axis."""
    labels = picture.findall("{*}text[@text-anchor='end']")
    return {label.text: float(label.get("y")) - 0.35 * FONT for label in labels}


def dots(picture, coordinate):
    return [float(dot.get(coordinate)) for dot in picture.findall(".//{*}circle")]


def pieces(picture):
    """The corners of each stretch of the first line or area."""
    stretches = picture.find("{*}g/{*}path").get("d").split("M")[1:]
    return [np.array(re.split("[ ,]", each), float).reshape(-1, 2) for each in stretches]


@pytest.mark.parametrize(
    ("scale", "values", "labels"),
    [
        ("plain", [-2, 0, 6], ["\N{MINUS SIGN}2", "0", "6"]),
        ("percent", [0.2, 0.4, 1], ["20%", "40%", "100%"]),
        ("percent", [0.95, 0.955, 0.97], ["95.0%", "95.5%", "97.0%"]),
        ("whole", [2001, 2002, 2003], ["2001", "2002", "2003"]),
        ("log", [0.001, 0.1, 10], ["0.001", "0.1", "10"]),
    ],
)
def test_a_dot_is_level_with_the_label_of_its_value(scale, values, labels):
    picture = drawn(Sketch([Mark("dots", [0, 10, 30], values, "red")], PLAIN, Axis(scale=scale)))
    assert dots(picture, "cy") == pytest.approx([heights(picture)[x] for x in labels], abs=0.06)
    assert dots(picture, "cy") == sorted(dots(picture, "cy"), reverse=True)
    across = {x.text: float(x.get("x")) for x in picture.findall("{*}text[@text-anchor='middle']")}
    assert dots(picture, "cx") == pytest.approx([across[x] for x in ("0", "10", "30")], abs=0.06)


@pytest.mark.parametrize("scale", ["plain", "percent", "whole", "log"])
@pytest.mark.parametrize(
    "values", [[0], [2020], [np.nan], [1e-9, 3e-9], [1, 1e12], [0.031, 0.032], [5, np.inf]]
)
def test_any_range_has_labels_that_differ(scale, values):
    axis = Axis(scale=scale).around([values])
    labels = list(ticks(axis, 6).values())
    assert len(labels) == len(set(labels)) <= 7
    assert labels or scale == "whole"
    assert all(axis.low <= x <= axis.high for x in values if 0 < x < np.inf)


def test_a_band_breaks_where_it_is_unknown_and_reaches_the_top_where_it_is_unbounded():
    rows = pd.DataFrame({"estimate": 1, "lower": 0, "upper": [2, 2, np.nan, 2, np.inf]})
    picture = drawn(Sketch(ribbon(range(5), rows, "red"), PLAIN, Axis("", 0, 5)))
    first, second = pieces(picture)
    level = heights(picture)
    assert first[:, 1] == pytest.approx([level[x] for x in "0022"], abs=0.06)
    assert second[:, 1] == pytest.approx([level[x] for x in "0052"], abs=0.06)


def test_groups_keep_their_names_and_their_order():
    names = ["<b>&", "北京", "$x_$"]
    rows = pd.DataFrame({"group": names, "estimate": [1, 2, 3], "lower": 0, "upper": 4})
    picture = drawn(intervals(rows, "R0"), "a\x07b")
    assert dots(picture, "cy") == pytest.approx([heights(picture)[x] for x in names], abs=0.06)
    assert dots(picture, "cy") == sorted(dots(picture, "cy"))
    assert "a b" in list(picture.itertext())


@pytest.mark.parametrize("first", range(1920, 2020, 7))
def test_an_axis_of_years_has_labels_enough_to_be_read(first):
    line = Mark("line", [first, 2021], [0.0001, 1], "red")
    picture = drawn(Sketch([line], Axis(scale="whole"), Axis("Rate", scale="log")))
    assert sum(bool(re.fullmatch(r"\d{4}", text)) for text in picture.itertext()) >= 2
