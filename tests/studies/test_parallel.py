"""Tasks on every core. Each case has a process of its own, since JAX here would forbid a fork."""

import os
import subprocess
import sys
import threading

import psutil
import pytest
from joblib import cpu_count

from analysis.studies import parallel

two_cores = pytest.mark.skipif(cpu_count() < 2, reason="one core starts no workers")
START = "import os, sys, time; from analysis.studies import parallel; "
WAYS = {"as it chooses": "", "without a fork": "parallel._can_fork = lambda: False; "}


def run(root, code, **environment):
    command = [sys.executable, "-c", START + code]
    return subprocess.run(
        command, cwd=root, env=os.environ | environment, capture_output=True, text=True
    )


@two_cores
@pytest.mark.parametrize(
    ("way", "cores", "elsewhere"),
    [("as it chooses", "1", False), ("as it chooses", "2", True), ("without a fork", "2", True)],
)
def test_each_result_is_under_its_key_whatever_runs_it(root, way, cores, elsewhere):
    code = (
        "me = os.getpid(); "
        "tasks = {n: lambda n=n: (time.sleep(n / 50), n * n, os.getpid() != me) for n in (3, 1, 2)}"
        "; print(parallel.on_all_cores(tasks))"
    )
    expected = {n: (None, n * n, elsewhere) for n in (3, 1, 2)}
    assert run(root, WAYS[way] + code, LOKY_MAX_CPU_COUNT=cores).stdout == f"{expected}\n"


@two_cores
@pytest.mark.parametrize(
    ("task", "error"), [("1 / 0", "ZeroDivisionError"), ("os._exit(1)", "terminated")]
)
def test_a_task_that_fails_or_dies_stops_the_stage(root, task, error):
    ended = run(root, f"parallel.in_order([int, lambda: {task}])")
    assert ended.returncode == 1 and error in ended.stderr


@two_cores
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_workers_end_when_their_stage_is_killed(root):
    code = "parallel.in_order([lambda: (os.write(1, b'started\\n'), time.sleep(600))] * 2)"
    command = [sys.executable, "-c", START + code]
    with subprocess.Popen(command, cwd=root, stdout=subprocess.PIPE) as stage:
        assert [stage.stdout.readline() for _ in range(2)] == [b"started\n"] * 2
        assert len(psutil.Process(stage.pid).children()) >= 2
        stage.kill()
        assert stage.communicate(timeout=60)[0] == b""  # the pipe closes with the last worker


def test_nothing_is_forked_beside_another_thread(monkeypatch):
    monkeypatch.delitem(sys.modules, "jax", raising=False)
    done = threading.Event()
    other = threading.Thread(target=done.wait)
    other.start()
    allowed = parallel._can_fork()
    done.set()
    other.join()
    assert not allowed
