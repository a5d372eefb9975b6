import socket

import pandas as pd
import pytest

from analysis import InputError, fit_catalytic
from analysis.errors import CannotFitError
from analysis.fits import groups
from tests.surveys import districts

SURVEY = districts({"East": 0.1, "North": 0.2, "West": 0.3}, tested=50)


def fitted(survey=SURVEY, **options):
    """The predictive intervals are drawn at random, so these rows show any change of seed."""
    result = fit_catalytic(survey, by="district", quiet=True, **options)
    return pd.concat([result.estimates, result.fitted], ignore_index=True)


@pytest.fixture(scope="module")
def serial():
    return fitted(jobs=1)


def test_processes_give_the_same_numbers(serial):
    pd.testing.assert_frame_equal(fitted(jobs=2), serial, check_exact=True)
    assert not fitted(jobs=1, seed=1).equals(serial)


def test_a_loopback_cluster_does_the_work_and_gives_the_same_numbers(serial):
    from distributed import LocalCluster

    with LocalCluster(
        host="127.0.0.1", n_workers=1, threads_per_worker=1, dashboard_address="127.0.0.1:0"
    ) as cluster:
        found = fitted(scheduler=cluster.scheduler_address)
        assert cluster.scheduler.n_tasks >= 3
    pd.testing.assert_frame_equal(found, serial, check_exact=True)


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(groups, "CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:  # bound, so nobody else's, but not listening
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler answers"):
            fitted(scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")


def test_a_group_does_not_depend_on_the_others(serial):
    alone = fitted(SURVEY[SURVEY["district"] == "West"])
    west = serial[serial["group"] == "West"].reset_index(drop=True)
    pd.testing.assert_frame_equal(alone, west, check_exact=True)


def test_where_no_group_can_be_fitted_each_reason_is_given():
    survey = SURVEY.assign(pos=SURVEY["tot"] * (SURVEY["district"] == "East"))
    with pytest.raises(CannotFitError, match=r"(?s)East: All .* positive.*West: All .* negative"):
        fitted(survey, jobs=1)


def test_a_group_with_no_usable_row_keeps_its_row():
    survey = SURVEY.copy()
    survey.loc[survey["district"] == "North", ["pos", "tot"]] = 0
    result = fit_catalytic(survey, by="district", quiet=True, jobs=1)
    assert not result.complete
    north = result.estimates.set_index("group").loc["North"]
    assert pd.isna(north["estimate"])
    assert north["note"] == "Not fitted: None of its rows in DataFrame can be used."
    assert not result.models.set_index("group").loc["North", "converged"]
