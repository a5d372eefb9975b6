"""Run tasks in worker processes that fail alone, and never outlive this process.

The pools of joblib and concurrent.futures drop every task when one worker dies, and leave their
workers running when the parent is killed. Here each worker has pipes of its own. It exits as soon
as its input pipe closes, which the system does however the parent ends.
"""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

import cloudpickle

from analysis.errors import CannotFitError

Task = Callable[[], Any]
ATTEMPTS = 2  # a worker may be killed through no fault of its task
IDLE_SECONDS = 60  # so that the next call finds its libraries loaded and its models compiled
_READY = b"serofit worker ready\n"
# Ctrl-C reaches the workers too, but it is for the parent to stop them.
_START = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[1:]; "
    f"from {__name__} import serve; serve()"
)
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8))
    pipe.write(message)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    size = int.from_bytes(pipe.read(8))
    if not size or len(message := pipe.read(size)) < size:
        raise EOFError
    return message


def serve() -> None:
    """A worker's main loop."""
    # The pipes get private descriptors, so that nothing a task prints can corrupt a reply.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    tasks: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                tasks.put(_receive(requests))
        finally:
            os._exit(0)  # at once, even in the middle of a fit

    threading.Thread(target=listen, daemon=True).start()
    try:
        replies.write(_READY)
        while True:
            task = tasks.get(timeout=IDLE_SECONDS)
            try:
                reply = cloudpickle.dumps(pickle.loads(task)())
            except Exception as error:
                reply = pickle.dumps(RuntimeError(f"A worker could not run its task: {error!r}"))
            _send(replies, reply)
    finally:
        os._exit(0)


def _surroundings() -> list[str]:
    """What a worker copies from this process when it starts."""
    return [str(Path.cwd()), *map(str, sys.path)]


class _Worker:
    def __init__(self) -> None:
        self.surroundings, self.greeted = _surroundings(), False
        self.process: Any = subprocess.Popen(
            [sys.executable, "-c", _START, *self.surroundings[1:]],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if sys.__stderr__ else subprocess.DEVNULL,
            env=os.environ | _ONE_THREAD,
        )

    def ask(self, task: bytes) -> bytes:
        _send(self.process.stdin, task)
        # This skips anything that the site's own start-up code printed.
        self.greeted = self.greeted or any(line.endswith(_READY) for line in self.process.stdout)
        return _receive(self.process.stdout)

    def close(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:  # closes the pipes, and collects the exit status
            pass


_idle: queue.LifoQueue[_Worker] = queue.LifoQueue()


@atexit.register
def close_idle_workers() -> None:
    with suppress(queue.Empty):
        while True:
            _idle.get_nowait().close()


if hasattr(os, "register_at_fork"):  # a forked copy of this process must start workers of its own
    os.register_at_fork(after_in_child=lambda: _idle.queue.clear())


def _free_worker() -> _Worker:
    with suppress(queue.Empty):
        while True:
            worker = _idle.get_nowait()
            if worker.process.poll() is None and worker.surroundings == _surroundings():
                return worker
            worker.close()
    return _Worker()


def finished(pending: dict[Future[Any], int]) -> Iterator[tuple[int, Any]]:
    """Take from ``pending`` the futures that end within a second: (index, result or error)."""
    # On Windows, Ctrl-C cannot interrupt a wait that has no time limit.
    for future in wait(pending, timeout=1, return_when=FIRST_COMPLETED).done:
        if not future.cancelled():
            yield pending.pop(future), future.exception() or future.result()


def in_workers(tasks: Sequence[Task], jobs: int, patience: float = 0) -> Iterator[tuple[int, Any]]:
    """Yield each task's index with its result or error, in the order in which they end.

    For the first ``patience`` seconds no worker starts, and this process runs the tasks itself.
    It goes on alone for as long as the tasks that are left would take under twice that.
    """
    start = time.monotonic()
    deadline = start + patience
    claims = [threading.Lock() for _ in tasks]  # whoever takes a task's lock runs it
    busy: set[_Worker] = set()
    stopped = threading.Event()

    def run(index: int) -> Any:
        while not stopped.is_set() and (left := deadline - time.monotonic()) > 0:
            stopped.wait(left)
        if stopped.is_set() or not claims[index].acquire(blocking=False):
            return None
        message = cloudpickle.dumps(tasks[index])
        for _ in range(ATTEMPTS):
            busy.add(worker := _free_worker())
            try:
                reply = None if stopped.is_set() else worker.ask(message)
            except (EOFError, OSError):
                reply = None
            busy.remove(worker)
            if reply is not None and not stopped.is_set():
                _idle.put(worker)
                return pickle.loads(reply)
            worker.close()
            if stopped.is_set():
                break
        return CannotFitError(
            "Its worker process was killed or crashed, and so was a second one. "
            "If memory ran out, try a lower --jobs."
        )

    threads = ThreadPoolExecutor(jobs)
    try:
        pending = {threads.submit(run, index): index for index in range(len(tasks))}
        for future, index in list(pending.items()):
            if time.monotonic() >= deadline or not claims[index].acquire(blocking=False):
                break
            del pending[future]
            yield index, tasks[index]()
            now = time.monotonic()
            if now < deadline and len(pending) * (now - start) / (index + 1) < 2 * patience:
                deadline = now + patience
        while pending:
            yield from finished(pending)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        stopped.set()
        for worker in busy.copy():
            worker.process.kill()
        threads.shutdown()
