"""Fit each group on its own: in this process, on every core, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from analysis.errors import CannotFitError, InputError
from analysis.fits.result import ESTIMATES, MODELS, Fit, table
from analysis.inputs.layout.selection import value_key
from analysis.inputs.surveys import Dataset
from analysis.seeds import derive_seed

FitOne = Callable[[Any, Any, int], Fit]  # (survey, settings, seed)
Task = Callable[[], Fit | Exception]
CONNECT_SECONDS = 10


@dataclass(frozen=True, eq=False)
class Fits:
    """The fits of all groups, and the reason for each that has none."""

    groups: Mapping[str, Fit]
    failed: Mapping[str, str]

    def with_unusable(self, inputs: Mapping[str, Dataset[Any]]) -> "Fits":
        """Count as failed each group that never reached a fit, since all its rows were left out."""
        known = {value_key(name) for name in (*self.groups, *self.failed)}
        failed = dict(self.failed)
        for role, dataset in inputs.items():
            # A place that only the population table names was never meant to be fitted.
            for name in dataset.unusable if role != "population" else ():
                if value_key(name) not in known:
                    known.add(value_key(name))
                    failed[name] = f"None of its rows in {dataset.name} can be used."
        return Fits(self.groups, failed)

    def stack(self, pick: Callable[[Fit], pd.DataFrame | None]) -> pd.DataFrame:
        """One table of every group, with ``group`` as its first column."""
        tables = {
            name: rows for name, fit in self.groups.items() if (rows := pick(fit)) is not None
        }
        stacked = pd.concat(tables.values(), ignore_index=True)
        names = np.repeat(np.array(list(tables), object), [len(rows) for rows in tables.values()])
        return table(stacked.assign(group=names), ["group"])

    def _with_failures(self, rows: pd.DataFrame, columns: tuple[str, ...], **cells: Any) -> Any:
        # A failed group keeps a row, so that nobody takes the table for complete.
        if self.failed:
            failures = pd.DataFrame({"group": list(self.failed), **cells})
            rows = pd.concat([rows, failures], ignore_index=True)
        return table(rows, ["group", *columns])

    def estimates(self) -> pd.DataFrame:
        notes = [f"Not fitted: {reason}" for reason in self.failed.values()]
        return self._with_failures(self.stack(lambda fit: fit.estimates), ESTIMATES, note=notes)

    def models(self) -> pd.DataFrame:
        rows = self.stack(lambda fit: fit.models)
        return self._with_failures(rows, MODELS, selected=False, converged=False)

    def tables(self) -> dict[str, pd.DataFrame]:
        """The tables that only some models have, by name."""
        names = dict.fromkeys(name for fit in self.groups.values() for name in fit.tables)
        return {name: self._own_table(name) for name in names}

    def _own_table(self, name: str) -> pd.DataFrame:
        return self.stack(lambda fit: fit.tables.get(name))

    def not_converged(self) -> list[str]:
        return [name for name, fit in self.groups.items() if not fit.models["converged"].all()]


def _attempt(fit: FitOne, survey: Any, settings: Any, seed: int) -> Fit | Exception:
    try:
        # One thread, since the order of a threaded sum would change the draws.
        with threadpool_limits(1):
            return fit(survey, settings, seed)
    except Exception as error:  # whatever goes wrong in one group, the others are completed
        return error


def _on_cluster(tasks: list[Task], address: str) -> Iterator[Fit | Exception]:
    # Not through joblib, which would run the tasks here if the cluster had only one core.
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install serofit's `cluster` extra.") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: no Dask scheduler answers. {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(f"--scheduler {address} has no workers. Start one.") from None
        for future in [client.submit(task, pure=False) for task in tasks]:
            # A task that kills its worker, or that a worker cannot load, fails only its group.
            yield future.exception() or future.result()


def _here(tasks: list[Task], jobs: int | None) -> Iterator[Fit | Exception]:
    if 1 in (jobs, len(tasks)):
        return (task() for task in tasks)
    import joblib

    parallel = joblib.Parallel(min(jobs or joblib.cpu_count(), len(tasks)), return_as="generator")
    return parallel(joblib.delayed(task)() for task in tasks)


def fit_groups(
    fit: FitOne,
    surveys: Mapping[str, Any],
    settings: Any,
    seed: int,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    done: Callable[[], None] = lambda: None,
) -> Fits:
    """Fit every survey. A group's numbers depend only on its data, its name and ``seed``.

    Raises an error only if no group at all could be fitted.
    """
    tasks: list[Task] = [
        partial(_attempt, fit, survey, settings, derive_seed(seed, name))
        for name, survey in surveys.items()
    ]
    outcomes = _here(tasks, jobs) if scheduler is None else _on_cluster(tasks, scheduler)
    groups, errors = {}, {}
    for name, outcome in zip(surveys, outcomes, strict=True):
        if isinstance(outcome, Fit):
            groups[name] = outcome
        else:
            errors[name] = outcome
        done()
    failed = {
        name: str(error) if isinstance(error, InputError) else f"Unexpected error: {error!r}"
        for name, error in errors.items()
    }
    if groups:
        return Fits(groups, failed)
    first = next(iter(errors.values()))
    if len(set(failed.values())) == 1 or not isinstance(first, InputError):
        raise first
    reasons = [f"  {name}: {reason}" for name, reason in failed.items()]
    raise CannotFitError("\n".join(["No group could be fitted.", *reasons[:20]]))
