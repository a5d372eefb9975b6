import socket
import time
from functools import partial

import pandas as pd
import psutil
import pytest

from analysis import InputError, fit_catalytic
from analysis.cli.main import main
from analysis.errors import CannotFitError
from analysis.fits import cluster, groups
from tests.processes import PATIENCE, python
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


def failing_in_the_north(monkeypatch, fault):
    """Make the worker that fits North, the second of the three groups, call ``fault`` first."""

    def fit_groups(fit, surveys, *arguments, **options):
        def faulty(named, settings, seed):
            if named[0] == "North":
                fault()
            return fit(named[1], settings, seed)

        named = {name: (name, survey) for name, survey in surveys.items()}
        return groups.fit_groups(faulty, named, *arguments, **options)

    monkeypatch.setattr("analysis.api.fit_groups", fit_groups)


def written(folder, *flags, survey=SURVEY):
    """Run the command: its exit code, and the groups that have an estimate."""
    survey.to_csv(folder / "sera.csv", index=False)
    with pytest.raises(SystemExit) as stopped:
        arguments = [folder / "sera.csv", "--by", "district", "--out", folder / "out", *flags]
        main(["catalytic", *map(str, arguments)])
    rows = pd.read_csv(folder / "out/estimates.csv")
    assert set(rows["group"]) == {"East", "North", "West"}
    return stopped.value.code, set(rows.dropna(subset="estimate")["group"])


def test_a_killed_worker_loses_only_its_own_group(tmp_path, monkeypatch, capsys):
    failing_in_the_north(monkeypatch, lambda: psutil.Process().kill())
    assert written(tmp_path, "--jobs", 2) == (3, {"East", "West"})
    assert "North was not fitted. Its worker process was killed" in capsys.readouterr().err


WORKER = """
import asyncio, sys
from distributed import Worker

async def serve():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "memory_limit": 0}
    async with Worker(sys.argv[1], nthreads=3, local_directory=sys.argv[2], **options) as worker:
        await worker.finished()

asyncio.run(serve())
"""


def test_a_cluster_gives_the_same_numbers_and_its_loss_keeps_the_finished_groups(
    serial, tmp_path, monkeypatch, capsys
):
    from distributed import LocalCluster

    monkeypatch.setattr(cluster, "CONNECT_SECONDS", PATIENCE)
    with (
        LocalCluster(host="127.0.0.1", n_workers=0, dashboard_address="127.0.0.1:0") as ours,
        python(WORKER, ours.scheduler_address, tmp_path) as worker,
    ):
        found = fitted(scheduler=ours.scheduler_address)
        assert ours.scheduler.n_tasks >= 3
        pd.testing.assert_frame_equal(found, serial, check_exact=True)

        def killed_after_two(*arguments):
            for count, outcome in enumerate(cluster.on_cluster(*arguments), 1):
                yield outcome
                if count == 2:
                    worker.kill()

        failing_in_the_north(monkeypatch, partial(time.sleep, 10**6))
        monkeypatch.setattr(groups, "on_cluster", killed_after_two)
        monkeypatch.setattr(cluster, "REPLACEMENT_SECONDS", 0)
        assert written(tmp_path, "--scheduler", ours.scheduler_address) == (3, {"East", "West"})
    assert "lost its last worker" in capsys.readouterr().err


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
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


def test_a_group_whose_people_all_lack_a_result_gives_exit_3(tmp_path):
    results = {"East": ["pos", "neg"], "North": ["", "equivocal"], "West": ["neg", "pos"]}
    rows = [(name, age, x) for name in results for age in range(1, 12) for x in results[name]]
    people = pd.DataFrame(rows, columns=["district", "age", "result"])
    assert written(tmp_path, "--jobs", 1, survey=people) == (3, {"East", "West"})
