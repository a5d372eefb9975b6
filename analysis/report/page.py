"""``report.html``: one page that leads with the answer."""

from dataclasses import dataclass
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from analysis.fits.result import MEASURED
from analysis.report import answers, cohorts, details, direct, immunity, pictures
from analysis.report.blocks import Picture, Table, reading_lines
from analysis.report.run import Run
from analysis.version import __version__

MOST_SECTIONS = 30  # groups with plots of their own
MOST_POOLED_SECTIONS = 6  # pooled groups have much the same plots, and drawing them is slow
MOST_WARNINGS = 100


@dataclass(frozen=True)
class Section:
    """One group in detail."""

    name: str
    sentences: list[str]
    pictures: list[Picture]
    tables: list[Table]
    notes: list[str]


def _section(run: Run, name: str, shared_notes: list[str]) -> Section:
    fit = run.fits.groups[name]
    return Section(
        run.name_of(name),
        answers.of_one_group(run, name),
        pictures.of_one_group(run, name),
        []
        if MEASURED in fit.tables
        else [details.models(fit), *map(details.parameters, fit.answers())],
        [note for note in fit.notes if note not in shared_notes],
    )


def page(run: Run) -> str:
    names = list(dict.fromkeys([*immunity.ranked(run), *direct.ranked(run), *run.fits.groups]))
    pooled = any(fit.pooled for fit in run.fits.groups.values())
    most = MOST_POOLED_SECTIONS if pooled else MOST_SECTIONS
    notes, warnings = run.shared_notes(), run.warnings()
    readings = [(f"{data.name} ({role})", reading_lines(data)) for role, data in run.inputs.items()]
    if run.boundaries is not None:
        readings.append((f"{run.boundaries.name} (boundaries)", list(run.boundaries.notes)))
    source = files("analysis.report").joinpath("page.html.jinja").read_text(encoding="utf-8")
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(source).render(
        run=run,
        title=run.title,
        version=__version__,
        label=answers.SYNTHETIC,
        answer=[line for line in answers.sentences(run) if line != answers.SYNTHETIC],
        warnings=warnings[:MOST_WARNINGS],
        more_warnings=max(len(warnings) - MOST_WARNINGS, 0),
        tables=[*cohorts.plans_compared(run), *immunity.tables(run), *direct.tables(run)],
        further_tables=[*cohorts.sera_by_survey(run), *cohorts.plans_by_group(run)],
        pictures=pictures.across_groups(run),
        estimates=details.main_estimates(run),
        sections=[_section(run, name, notes) for name in names[:most]],
        more_groups=max(len(names) - most, 0),
        pooled=pooled,
        notes=notes,
        readings=readings,
        settings={name: x for name, x in run.settings.items() if x not in (None, {}, ())},
    )
