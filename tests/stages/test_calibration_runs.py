"""A whole calibration, from its run to its tables, of a share whose posterior is known exactly."""

from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
import yaml
from joblib import parallel_config

from analysis.errors import CannotFitError
from analysis.stages.calibration import running
from analysis.stages.calibration.commands_summary import summary
from analysis.stages.calibration.provenance import COMMANDS
from analysis.stages.files import ROOT
from analysis.studies.calibration.harness import Case
from tools import calibration as tool

PEOPLE, RUN = 10, COMMANDS["history"]


def configure(**changes):
    config = {"seed": 0, "data_sets": {"a": 8, "b": 4}, "ranked_draws": 99, "headline": ["share"]}
    config |= {"acceptable": [0.85, 0.95]} | changes
    Path("params_extra.yaml").write_text(yaml.safe_dump({"calibration_history": config}))


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(running, "threadpool_limits", lambda _: parallel_config())  # for speed
    Path("params.yaml").write_text("{}")
    configure()
    with parallel_config(backend="sequential"):
        yield


def calibrate(*arguments, weight=1, fault=lambda model: None):
    """Run it, with each person counted ``weight`` times, and give the seeds of the fits made."""
    fitted = []

    def simulate(model, config, rng):
        share = rng.random()
        if (positive := rng.binomial(PEOPLE, share)) == 0:
            raise CannotFitError("All are negative.")

        def fit(seed):
            fitted.append(seed)
            models = pd.DataFrame({"converged": [not fault(model)]})
            draws = rng.beta(1 + weight * positive, 1 + weight * (PEOPLE - positive), 1000)
            return SimpleNamespace(
                draws={"m/share": draws, "other/share": 0 * draws}, models=models
            )

        def score(values):
            return -((values["share"] - positive / PEOPLE) ** 2)

        return Case({"share": share}, fit, "m", lambda draws: {}, score)

    running.main(RUN, simulate, arguments)
    return fitted


def found():
    return summary()["numbers.json"]["commands"]["history"]


def test_a_right_fit_covers_although_some_data_are_refused():
    configure(data_sets={"a": 300, "b": 300})
    calibrate()
    assert found()["outside"] == []
    assert found()["refused"] == pytest.approx(600 / PEOPLE, abs=25)
    assert summary()["coverage.csv"].query("quantity == 'share'")["correlation"].min() > 0.8
    assert "Within 85-95%" in tool.markdown()
    assert tool.markdown().count(": none.") == 2


def test_a_fit_that_is_too_sure_is_named():
    configure(data_sets={"a": 150})
    calibrate(weight=4)
    assert found()["outside"] == ["share"]
    assert "finished runs: `history` `share`." in tool.markdown()
    assert "`history` `share` (a)" in tool.markdown()


def test_flagged_and_failed_fits_are_counted():
    def fault(model):
        if model == "b":
            raise CannotFitError("Impossible.")
        return True

    calibrate(fault=fault)
    assert [found()[key] for key in ("data_sets", "not_converged", "failed")] == [12, 8, 4]
    assert set(summary()["coverage.csv"]["data_sets"]) == {8}


def test_a_run_goes_on_where_it_stopped_and_ends_as_an_unbroken_one():
    every, whole = calibrate(), (RUN.folder / "ranks.csv").read_bytes()
    assert calibrate("--first", "3") == every[:3]
    assert list(pd.read_csv(RUN.folder / "fits.csv")["model"]) == ["a", "b", "a"]
    assert "| 3 of 12 |" in tool.markdown()
    assert "| Unfinished |" in tool.markdown()
    assert calibrate() == every[3:]
    assert (RUN.folder / "ranks.csv").read_bytes() == whole


def test_other_settings_make_a_run_stale_and_reuse_none_of_it():
    calibrate("--first", "3")
    assert not summary()["numbers.json"]["stale"]
    configure(seed=1)
    assert summary()["numbers.json"]["stale"]
    assert len(calibrate()) == 12


def test_a_calibration_that_was_never_run_says_so():
    assert summary() == {"numbers.json": {"commands": {}, "stale": False, "not_run": [*COMMANDS]}}
    assert "| `age-time` | Not run |" in tool.markdown()


def test_the_manual_has_the_figures_of_the_committed_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    page = tool.PAGE.read_text(encoding="utf-8")
    assert tool.markdown() in page, "run `python -m tools.calibration`"
