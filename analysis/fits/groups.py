"""Fit each group on its own: in this process, on every core, or on a Dask cluster."""

import traceback
from collections.abc import Callable, Generator, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from analysis.errors import CannotFitError, InputError
from analysis.fits.cluster import on_cluster
from analysis.fits.result import ESTIMATES, MODELS, Fit, table
from analysis.fits.workers import Task, in_workers
from analysis.inputs.layout.spellings import name_finder
from analysis.inputs.surveys import Dataset
from analysis.seeds import derive_seed

FitOne = Callable[[Any, Any, int], Fit]  # (survey, settings, seed)
RunAll = Callable[[list[Task]], list[Any]]
PATIENCE = 3  # seconds before workers start unasked, since a start costs more than a quick fit
MOST_JOBS_A_CORE = 4  # more would gain nothing, and each worker holds hundreds of megabytes


@dataclass(frozen=True, eq=False)
class Fits:
    """The fits of all groups, and the reason for each that has none."""

    groups: Mapping[str, Fit]
    failed: Mapping[str, str]

    def with_unusable(self, inputs: Mapping[str, Dataset[Any]]) -> "Fits":
        """Count as failed each group that never reached a fit, since all its rows were left out."""
        failed = dict(self.failed)
        for role, dataset in inputs.items():
            # Within one table, a name that differs only in its accents is another group.
            find = name_finder({*self.groups, *failed} - {*dataset.groups})
            # A place that only the population table names was never meant to be fitted.
            for name in dataset.unusable if role != "population" else ():
                if find(name) is None:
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
    except InputError as error:
        return error
    except Exception as error:  # whatever goes wrong in one group, the others are completed
        error.add_note(traceback.format_exc())  # a traceback itself cannot leave a worker
        return error


def _outcomes(
    tasks: list[Task], jobs: int | None, scheduler: str | None, run: RunAll | None
) -> Generator[tuple[int, Any], None, None]:
    if run is not None:
        yield from enumerate(run(tasks))
    elif scheduler is not None:
        yield from on_cluster(tasks, scheduler)
    elif (workers := _worker_count(len(tasks), jobs)) > 1:
        yield from in_workers(tasks, workers, PATIENCE if jobs is None else 0)
    else:
        yield from enumerate(task() for task in tasks)


def _worker_count(tasks: int, jobs: int | None) -> int:
    if 1 in (tasks, jobs):
        return 1
    from joblib import cpu_count  # which, unlike os.cpu_count, knows a container's limits

    return min(tasks, jobs or cpu_count(), MOST_JOBS_A_CORE * cpu_count())


def fit_groups(
    fit: FitOne,
    surveys: Mapping[str, Any],
    settings: Any,
    seed: int,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    done: Callable[[], None] = lambda: None,
    run: RunAll | None = None,
) -> Fits:
    """Fit every survey. A group's numbers depend only on its data, its name and ``seed``.

    Raises an error only if no group at all could be fitted. A caller with workers of its own gives
    ``run``, which turns tasks into their results.
    """
    tasks: list[Task] = [
        partial(_attempt, fit, survey, settings, derive_seed(seed, name))
        for name, survey in surveys.items()
    ]
    outcomes = {}
    with closing(_outcomes(tasks, jobs, scheduler, run)) as ended:  # an interrupt stops workers
        for index, outcome in ended:
            outcomes[index] = outcome
            done()
    by_name = {name: outcomes[index] for index, name in enumerate(surveys)}
    groups = {name: outcome for name, outcome in by_name.items() if isinstance(outcome, Fit)}
    errors = {name: outcome for name, outcome in by_name.items() if name not in groups}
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
