"""The answer of a run, in a few sentences. The terminal and the report both lead with it."""

from collections.abc import Iterator

from analysis.report import direct, immunity
from analysis.report.run import Run
from analysis.words import some_of

MOST_GROUPS = 12  # that get a sentence each
SYNTHETIC = "SYNTHETIC DATA: these results describe no real population."
INTERVALS = "Brackets hold 95% intervals."


def of_one_group(run: Run, name: str) -> list[str]:
    fit = run.fits.groups[name]
    said = [*immunity.of_one_group(fit), *fit.answer]
    return said or ["These data give no estimate, at most a limit: see the warnings."]


def _findings(run: Run) -> Iterator[str]:
    names = list(direct.ranked(run) or run.fits.groups)
    if ranked := immunity.ranked(run):
        yield from immunity.against_target(run)
        names = [name for name in names if name not in ranked]
    if not run.grouped:
        yield from of_one_group(run, *run.fits.groups)
    yield from direct.against_target(run)
    if not run.grouped:
        return
    for name in names[:MOST_GROUPS]:
        yield f"{name}: {' '.join(of_one_group(run, name))}"
    if len(names) > MOST_GROUPS:
        yield f"The other {len(names) - MOST_GROUPS:,} groups are in estimates.csv."


def sentences(run: Run) -> list[str]:
    lines = [SYNTHETIC] * run.synthetic
    lines += [*run.overview.opening, *_findings(run), *run.overview.closing]
    if stuck := run.fits.not_converged():
        where = f" for {some_of(stuck)}" if run.grouped else ""
        lines.append(f"A fit did not converge{where}, so do not rely on those numbers.")
    if run.fits.failed:
        lines.append(f"There is no answer for {some_of(run.fits.failed)}: see the warnings.")
    return [*lines, INTERVALS]
