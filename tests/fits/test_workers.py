"""Workers and their parents are really killed here. The tasks are light, so they start quickly."""

import os
import signal
import subprocess
import time
from functools import partial
from types import SimpleNamespace

import psutil
import pytest

from analysis.errors import CannotFitError
from analysis.fits.workers import close_idle_workers, in_workers
from tests.processes import PATIENCE, python, until


@pytest.fixture(autouse=True)
def fresh_workers():
    close_idle_workers()
    yield
    close_idle_workers()


def results(tasks):
    return [outcome for _, outcome in sorted(in_workers(tasks, 2), key=lambda pair: pair[0])]


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_workers_are_reused_from_task_to_task_and_from_call_to_call():
    used = {*results([os.getpid] * 10), *results([os.getpid] * 10)}
    assert len(used) <= 2
    assert os.getpid() not in used


def test_no_worker_starts_for_tasks_that_end_within_the_patience():
    children = psutil.Process().children()
    assert list(in_workers([os.getpid] * 5, 2, PATIENCE)) == [(x, os.getpid()) for x in range(5)]
    assert psutil.Process().children() == children


def test_a_short_remainder_starts_no_worker(monkeypatch):
    clock = SimpleNamespace(now=0)
    monkeypatch.setattr("analysis.fits.workers.time", SimpleNamespace(monotonic=lambda: clock.now))

    def task():
        clock.now += 50
        return os.getpid()

    assert [pid for _, pid in in_workers([task] * 4, 2, 100)] == [os.getpid()] * 4


def test_workers_take_over_when_patience_ends_and_no_task_runs_twice(tmp_path):
    def task(index):
        (tmp_path / str(index)).touch(exist_ok=False)
        until((tmp_path / "1").exists)
        return os.getpid()

    found = list(in_workers([partial(task, index) for index in range(4)], 2, 0.5))
    assert sorted(index for index, _ in found) == [0, 1, 2, 3]
    assert all(isinstance(pid, int) for _, pid in found)
    assert dict(found)[1] != os.getpid()


def test_a_task_that_always_kills_its_worker_fails_alone():
    tasks = [partial(pow, number, 2) for number in range(6)]
    tasks[1] = lambda: psutil.Process().kill()
    found = results(tasks)
    assert isinstance(found.pop(1), CannotFitError)
    assert found == [0, 4, 9, 16, 25]


def test_a_worker_that_is_killed_once_loses_nothing(tmp_path):
    def killed_at_first():
        if not (tmp_path / "tried").exists():
            (tmp_path / "tried").touch()
            psutil.Process().kill()
        return "second try"

    assert results([killed_at_first, lambda: "other"]) == ["second try", "other"]


def test_a_worker_that_died_while_idle_is_replaced():
    for pid in set(results([os.getpid] * 4)):
        (worker := psutil.Process(pid)).kill()
        until(partial(has_ended, worker))
    assert results([lambda: 1, lambda: 2]) == [1, 2]


def test_printing_and_results_that_cannot_be_sent_harm_no_other_task():
    found = results([lambda: os.write(1, b"noise\n"), lambda: (x for x in ()), lambda: 3])
    assert (found[0], type(found[1]), found[2]) == (6, RuntimeError, 3)


def test_a_caller_that_stops_early_does_not_wait_for_the_other_tasks():
    outcomes = in_workers([lambda: 1, *[partial(time.sleep, 10**6)] * 3], 2)
    assert next(outcomes) == (0, 1)
    outcomes.close()  # this returns only when every busy worker has ended


BUSY_PARENT = """
import os, signal, sys
from pathlib import Path
from analysis.fits.workers import in_workers

signal.signal(signal.SIGINT, signal.default_int_handler)

def endless(folder=sys.argv[1]):
    Path(folder, str(os.getpid())).touch()
    while True:
        pass

list(in_workers([endless] * 4, 2))
"""


@pytest.mark.skipif(os.name == "nt", reason="Windows has only one way to end a process")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL", "SIGINT"])
def test_no_worker_outlives_its_parent(tmp_path, name):
    with python(BUSY_PARENT, tmp_path, stderr=subprocess.DEVNULL) as parent:
        until(lambda: len(list(tmp_path.iterdir())) == 2)
        workers = psutil.Process(parent.pid).children(recursive=True)
        assert {str(worker.pid) for worker in workers} == {x.name for x in tmp_path.iterdir()}
        try:
            parent.send_signal(getattr(signal, name))
            assert parent.wait(PATIENCE) != 0
            until(lambda: all(map(has_ended, workers)))
        finally:
            for worker in workers:
                if not has_ended(worker):
                    worker.kill()
