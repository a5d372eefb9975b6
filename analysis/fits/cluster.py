"""Run tasks on a Dask cluster, and keep what has finished if the cluster is lost."""

import time
from collections.abc import Iterator, Sequence
from typing import Any

from analysis.errors import CannotFitError, InputError
from analysis.fits.workers import Task, finished

CONNECT_SECONDS = 10
REPLACEMENT_SECONDS = 20  # to wait for a new worker once the last one is gone


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install serofit's `cluster` extra.") from None
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: no Dask scheduler answers. {error}") from None


def _has_workers(client: Any) -> bool:
    try:
        return bool(client.nthreads(callback_timeout=CONNECT_SECONDS))
    except Exception:  # the scheduler is gone too, which Dask reports in several ways
        return False


def on_cluster(tasks: Sequence[Task], address: str) -> Iterator[tuple[int, Any]]:
    """Yield each task's index with its result or error, in the order in which they end."""
    with _connect(address) as client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(f"--scheduler {address} has no workers. Start one.") from None
        # The executor fetches each result at once. One that stayed on its worker would die with it.
        executor = client.get_executor(pure=False)
        pending = {executor.submit(task): index for index, task in enumerate(tasks)}
        lost: list[int] = []
        last_seen = time.monotonic()
        while pending:
            lost += [pending.pop(future) for future in list(pending) if future.cancelled()]
            ended = list(finished(pending))
            yield from ended
            if ended or _has_workers(client):
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen >= REPLACEMENT_SECONDS:
                break
        reason = f"The Dask cluster at {address} lost its last worker or its scheduler. Run again."
        for index in (*lost, *pending.values()):
            yield index, CannotFitError(reason)
