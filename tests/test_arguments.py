"""Every public function, present or future, is held to its annotations."""

import codecs
import inspect
import json
import os
import threading
from collections.abc import Sequence
from typing import get_args, get_type_hints

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest

import analysis
from analysis import InputError, fit_catalytic
from analysis.arguments import checked
from analysis.plots.style import styled
from tests.surveys import districts, serology

FITS = [name for name in analysis.__all__ if name.startswith("fit_")]


def options_of(function):
    """The names of all its arguments, and a stand-in for each that must be given."""
    names, required = [], {}
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            names += get_type_hints(get_args(parameter.annotation)[0])
            continue
        names.append(name)
        if parameter.default is parameter.empty:
            required[name] = 1 if parameter.annotation in (int, float) else "absent.csv"
    return names, required


@pytest.mark.parametrize("name", FITS)
def test_every_option_of_every_fit_refuses_a_wrong_type(name):
    """This fails for a function that lacks the decorator ``checked``."""
    function = getattr(analysis, name)
    names, required = options_of(function)
    for option in names:
        for wrong in (object(), [object()], 1j):
            with pytest.raises(InputError, match=f"^{option} is .* Give "):
                function(**required | {option: wrong})
    with pytest.raises(TypeError, match=f"{name}.* unexpected keyword argument 'colour'"):
        function(**required, colour="red")


@pytest.mark.parametrize("name", FITS)
def test_every_sampled_fit_refuses_an_endless_run_before_it_reads(name):
    function = getattr(analysis, name)
    names, required = options_of(function)
    refusal = (InputError, "--ess is 1000000000") if "ess" in names else (TypeError, "'ess'")
    with pytest.raises(refusal[0], match=refusal[1]):
        function(**required, ess=10**9)


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("seroreversion", "no"),
        ("seroreversion", 2),
        ("quiet", "False"),
        ("sensitivity", "0.99"),
        ("sensitivity", True),
        ("sensitivity", None),
        ("sensitivity", np.array([0.9, 0.8])),
        ("sensitivity", 10**400),
        ("ess", 400.5),
        ("seed", np.nan),
        ("breaks", "5,15"),
        ("model", ["constant"]),
        ("column", {"age": None}),
        ("where", "district=North"),
        ("out", b"folder"),
    ],
)
def test_a_value_that_could_be_misread_is_refused(option, value):
    with pytest.raises(InputError, match=f"^{option} is "):
        fit_catalytic(serology(), **{option: value})


@pytest.mark.parametrize(
    ("function", "option", "value"),
    [
        ("fit_catalytic", "design_effect", 1e300),
        ("fit_catalytic", "breaks", np.linspace(1, 90, 5000)),
        ("fit_catalytic", "breaks", [5, 5 + 1e-9]),
        ("fit_catalytic", "out", "x" * 300),
        ("fit_competing", "age_bands", np.linspace(1, 90, 5000)),
        ("fit_competing", "age_bands", [1, 1 + 1e-9, 5]),
        ("fit_age_time", "holdout", 10**30),
    ],
    ids=lambda value: str(value)[:15],
)
def test_an_absurd_value_is_refused_before_any_file_is_read(function, option, value):
    with pytest.raises(InputError, match="^--" + option.replace("_", "-")):
        getattr(analysis, function)("absent.csv", **{option: value})


def test_numpy_values_give_the_same_files_as_pythons_own(tmp_path):
    plain = {"sensitivity": 0.99, "specificity": 0.98, "seed": 3, "breaks": [5.0], "quiet": True}
    fit_catalytic(serology(), **plain, model="piecewise", out=tmp_path / "plain")
    fit_catalytic(
        serology(),
        sensitivity=np.float64(0.99),
        specificity=np.float32(0.98),
        seed=np.int64(3),
        breaks=np.array([5]),
        quiet=np.True_,
        seroreversion=np.False_,
        maternal=np.array(0.0),
        model=np.str_("piecewise"),
        out=tmp_path / "numpy",
    )
    for path in (tmp_path / "plain").iterdir():
        assert path.read_bytes() == (tmp_path / "numpy" / path.name).read_bytes()


def test_a_value_with_one_meaning_is_converted():
    @checked
    def given(count: int, flag: bool, ages: float | Sequence[float], path: os.PathLike | None):
        return count, flag, ages, path

    assert repr(given(1e3, 1, pd.Series([1, 2]), None)) == "(1000, True, (1.0, 2.0), None)"
    assert repr(given(np.uint8(7), None, np.int32(4), None)) == "(7, False, 4.0, None)"


def test_tables_for_excel_differ_only_by_the_byte_order_mark(tmp_path):
    survey = districts({"Kasaï": 0.1})
    fit_catalytic(survey, by="district", quiet=True, excel_csv=True, out=tmp_path / "excel")
    fit_catalytic(survey, by="district", quiet=True, out=tmp_path / "plain")
    for name in [*json.loads((tmp_path / "plain/run.json").read_bytes())["outputs"], "run.json"]:
        plain, excel = ((tmp_path / folder / name).read_bytes() for folder in ("plain", "excel"))
        assert not plain.startswith(codecs.BOM_UTF8)
        assert excel == (codecs.BOM_UTF8 + plain if name.endswith(".csv") else plain)
    assert pd.read_csv(tmp_path / "excel/estimates.csv")["group"][0] == "Kasaï"


def test_threads_that_draw_at_once_leave_matplotlibs_settings_alone():
    """The second thread tries to start before the first ends, and to end after it."""
    entered, first_left = threading.Event(), threading.Event()

    def second():
        with styled():
            entered.set()
            first_left.wait()

    with mpl.rc_context({"font.size": 17}):
        with styled():
            (thread := threading.Thread(target=second)).start()
            entered.wait(0.2)  # it must not get in, so this wait is meant to run out
            mpl.rcParams["grid.color"] = "red"  # as the user's own thread might
        first_left.set()
        thread.join()
        assert (mpl.rcParams["font.size"], mpl.rcParams["grid.color"]) == (17, "red")
