"""Keep every core busy within a stage, since DVC runs one stage at a time."""

import multiprocessing
import os
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

from joblib import Parallel, cpu_count, delayed
from threadpoolctl import threadpool_limits

Key = TypeVar("Key")
Value = TypeVar("Value")
_inherited: list[Callable[[], Any]] = []  # the tasks, in a forked worker


def _can_fork() -> bool:
    """A fork is safe only on Linux, and while no other thread may hold a lock. JAX has its own."""
    return sys.platform == "linux" and threading.active_count() == 1 and "jax" not in sys.modules


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)


def _start_worker(tasks: Sequence[Callable[[], Any]]) -> None:
    _inherited[:] = tasks
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _run_inherited(index: int) -> Any:
    return _inherited[index]()


def _run_on_one_thread(task: Callable[[], Value]) -> Value:
    with threadpool_limits(1):
        return task()


def in_order(tasks: Sequence[Callable[[], Value]]) -> list[Value]:
    """The result of each task. They start in order, so list the slowest first.

    A task may run in another process: whatever it changes in memory is lost.
    """
    jobs = min(len(tasks), cpu_count())
    # One thread each, since the order of a threaded sum would change the results.
    with threadpool_limits(1):
        if jobs < 2:
            return [task() for task in tasks]
        if not _can_fork():
            return Parallel(jobs)(delayed(_run_on_one_thread)(task) for task in tasks)
        # A forked worker has the libraries loaded, which takes a fresh one longer than most tasks.
        context = multiprocessing.get_context("fork")
        with ProcessPoolExecutor(jobs, context, _start_worker, (tasks,)) as pool:
            return list(pool.map(_run_inherited, range(len(tasks))))


def on_all_cores(tasks: Mapping[Key, Callable[[], Value]]) -> dict[Key, Value]:
    """As ``in_order``, with each result under the key of its task."""
    return dict(zip(tasks, in_order(list(tasks.values())), strict=True))
