"""The public functions. Each reads its tables, fits every group and returns a frozen result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, fields, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

import pandas as pd

from analysis.arguments import checked
from analysis.arrays import Array
from analysis.errors import InputError
from analysis.fits.groups import FitOne, Fits, fit_groups
from analysis.fits.immunity import checked_across_groups
from analysis.fits.result import Fit, Overview
from analysis.inputs import tables, together
from analysis.inputs.files.sources import Source
from analysis.inputs.options import ReadOptions
from analysis.inputs.priors_file import load_priors
from analysis.models.observation import Observation
from analysis.report import outputs
from analysis.report.folder import check_folder, for_excel, write_together
from analysis.report.progress import progress
from analysis.report.run import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each function imports its own model, so that a quick fit does not wait for the samplers.

Cutoff = float | str | Sequence[float]
Priors = str | Path | Mapping[str, Any]


class Options(TypedDict, total=False):
    """What every fit takes. Each is the command-line flag of the same name."""

    by: str | None
    where: Mapping[str, Any]
    column: Mapping[str, str | int]
    value: Mapping[str, Any]
    pool: str | int | Sequence[str | int]
    sheet: str | None
    encoding: str | None
    ages: str
    age_unit: str | None
    equivocal: str
    weight: str | Sequence[str]
    cluster: str | Sequence[str]
    stratum: str | Sequence[str]
    cutoff: Cutoff | Mapping[str, Cutoff]
    out: str | Path | None
    excel_csv: bool
    seed: int
    jobs: int | None
    scheduler: str | None
    quiet: bool


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A finished fit. Its tables are copies, so changing one changes nothing here."""

    _run: Run
    _excel_csv: bool = False

    @property
    def estimates(self) -> pd.DataFrame:
        """One row a group, model and parameter, with a 95% interval."""
        return self._run.fits.estimates()

    @property
    def models(self) -> pd.DataFrame:
        """One row a group and model: criteria, evidence, and which model was selected."""
        return self._run.fits.models()

    @property
    def fitted(self) -> pd.DataFrame:
        """Observed and fitted values by group, model and age."""
        return self._run.fits.stack(lambda fit: fit.fitted)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The further tables that ``save`` writes, such as ``curves`` and ``immunity``."""
        return outputs.further_tables(self._run)

    @property
    def draws(self) -> dict[str, Array]:
        """Posterior draws, each (chain, draw), under the keys of ``draws.npz``."""
        return {key: values.copy() for key, values in outputs.draws(self._run).items()}

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to doubt the answer, in plain words."""
        return tuple(self._run.warnings())

    @property
    def complete(self) -> bool:
        """Whether every group was fitted and every fit converged."""
        return not (self._run.fits.failed or self._run.fits.not_converged())

    @checked
    def plot(self, group: str | None = None) -> "Figure":
        """Data, fit and curves of one group: by default the first."""
        from analysis.plots.figures import panel_figure
        from analysis.plots.panels import panels

        groups = self._run.fits.groups
        name = next(iter(groups)) if group is None else group
        if name not in groups:
            raise InputError(f"No group {name!r} was fitted. Choose from {', '.join(groups)}.")
        return panel_figure(panels(groups[name]), name, synthetic=self._run.synthetic)

    @checked
    def save(self, dir: str | Path, *, excel_csv: bool = False) -> None:
        """Write the tables, ``report.html`` and ``run.json``, replacing an earlier run's.

        With ``excel_csv``, here or in the fit, Excel on Windows shows the tables' accents.
        """
        files = outputs.files(self._run)
        write_together(Path(dir), for_excel(files) if excel_csv or self._excel_csv else files)

    def __repr__(self) -> str:
        from analysis.report.answers import sentences

        return "\n".join(sentences(self._run))


def _whole(name: str, value: int, least: int) -> int:
    if value < least:
        raise InputError(f"--{name} is {value!r}. Give a whole number, {least} or more.")
    return value


class _Call:
    """One call of a fit: checks the shared options at once, and fits later."""

    def __init__(self, command: str, title: str, options: Options) -> None:
        given: dict[str, Any] = dict(options)
        self.command, self.title, self.given = command, title, given
        reading = [field.name for field in fields(ReadOptions)]
        self.reading = ReadOptions(**{name: given[name] for name in reading if name in given})
        designed = self.reading.weight or self.reading.cluster or self.reading.stratum
        if designed and command == "seir":
            raise InputError(f"{command} does not use --weight, --cluster or --stratum.")
        self.seed = _whole("seed", given.get("seed", 0), 0)
        self.jobs = _whole("jobs", given["jobs"], 1) if "jobs" in given else None
        if "out" in given:  # before the fit, which may take minutes
            check_folder(Path(given["out"]), outputs.ALWAYS)

    def observation(self, sensitivity: float, specificity: float, effect: float) -> Observation:
        if self.reading.cluster and effect != 1:
            raise InputError(
                "--cluster and --design-effect would count the clustering twice. Give one of them."
            )
        return Observation(sensitivity, specificity, effect)

    def areas(self, file: str | Path | None, groups: Mapping[str, Any], column: str | None) -> Any:
        """The boundaries of the groups, if a map is asked for."""
        from analysis.inputs.boundaries import read_boundaries

        if file is not None and self.reading.by is None:
            raise InputError("--boundaries maps groups, so it needs --by and the column of places.")
        return None if file is None else read_boundaries(file, groups, column)

    def fit(self, fit: FitOne, surveys: Mapping[str, Any], settings: Any, **run: Any) -> Result:
        scheduler, quiet = self.given.get("scheduler"), self.given.get("quiet", False)
        with progress(len(surveys), quiet=quiet) as advance:
            fits = fit_groups(
                fit, surveys, settings, self.seed, jobs=self.jobs, scheduler=scheduler, done=advance
            )
        return self.finish(fits, settings, **run)

    def finish(
        self,
        fits: Fits,
        settings: Any,
        overview: Callable[[Mapping[str, Fit]], Overview] = lambda _: Overview(),
        **run: Any,
    ) -> Result:
        chosen = asdict(settings)
        chosen |= chosen.pop("observation", {}) | asdict(self.reading)
        fits = replace(fits, groups=checked_across_groups(fits.groups)).with_unusable(run["inputs"])
        run["overview"] = overview(fits.groups)
        excel_csv = self.given.get("excel_csv", False)
        result = Result(
            Run(self.command, self.title, chosen, self.seed, fits=fits, **run), excel_csv
        )
        if "out" in self.given:
            result.save(self.given["out"])
        return result


@checked
def fit_prevalence(
    survey: Source,
    *,
    age_bands: Sequence[float] | None = None,
    target: float = 0.95,
    population: Source | None = None,
    boundaries: str | Path | None = None,
    boundaries_column: str | None = None,
    sensitivity: float = 1.0,
    specificity: float = 1.0,
    design_effect: float = 1.0,
    **options: Unpack[Options],
) -> Result:
    """Measure seroprevalence by group, survey year and age band, with no model.

    ``age_bands`` are break points in years, chosen to suit the data if not given. With a
    ``population``, the overall share is standardised by age.
    """
    from analysis.fits.prevalence.fit import fit
    from analysis.fits.prevalence.sera import in_bands
    from analysis.fits.prevalence.settings import Settings
    from analysis.inputs.sera import read_with_years

    call = _Call("prevalence", "Seroprevalence", options)
    observation = call.observation(sensitivity, specificity, design_effect)
    settings = Settings(None if age_bands is None else tuple(age_bands), target, observation)
    sources = {"serology": survey} | ({} if population is None else {"population": population})
    inputs = together.read_together(sources, call.reading, read_with_years)
    cutoff = next(iter(call.reading.cutoff.values()), None)
    surveys, cautions = in_bands(inputs, settings.age_bands, cutoff)
    settings = replace(settings, age_bands=next(iter(surveys.values())).edges)
    areas = call.areas(boundaries, surveys, boundaries_column)
    return call.fit(fit, surveys, settings, inputs=inputs, boundaries=areas, cautions=cautions)


@checked
def fit_coverage(
    survey: Source,
    survey2: Source | None = None,
    *,
    model: str = "all",
    fix: Mapping[str, float] | None = None,
    sensitivity: float = 1.0,
    specificity: float = 1.0,
    design_effect: float = 1.0,
    **options: Unpack[Options],
) -> Result:
    """Estimate MMR coverage by birth cohort from joint measles, mumps and rubella results.

    ``fix`` holds parameters at given values, as in ``{"waning[mumps]": 0.035}``.
    """
    from analysis.fits.coverage.fit import fit
    from analysis.fits.coverage.settings import Settings

    call = _Call("coverage", "MMR coverage from serology", options)
    observation = call.observation(sensitivity, specificity, design_effect)
    settings = Settings(model=model, fix=dict(fix or {}), observation=observation)
    read = together.read_surveys([survey] if survey2 is None else [survey, survey2], call.reading)
    inputs = dict(zip(("survey", "survey2"), read, strict=False))
    return call.fit(fit, together.join_surveys(read), settings, inputs=inputs)


@checked
def fit_competing(
    serology: Source | None = None,
    vaccination: Source | None = None,
    cases: Source | None = None,
    *,
    foi: str = "select",
    effectiveness: str = "take",
    priors: Priors = "bounded",
    population: Source | None = None,
    boundaries: str | Path | None = None,
    boundaries_column: str | None = None,
    target: float = 0.95,
    age_bands: Sequence[float] = (0.5, 1, 2, 5, 10, 15),
    sensitivity: float = 1.0,
    specificity: float = 1.0,
    design_effect: float = 1.0,
    ess: int = 400,
    **options: Unpack[Options],
) -> Result:
    """Estimate immunity, force of infection and vaccine effectiveness from any of three tables.

    ``target`` is the share that should be immune, and ``age_bands`` are break points in years.
    """
    from analysis.fits.competing.fit import fit
    from analysis.fits.competing.settings import Settings
    from analysis.fits.competing.streams import Streams

    call = _Call("competing", "Immunity, infection and vaccination", options)
    settings = Settings(
        foi=foi,
        effectiveness=effectiveness,
        priors=load_priors(priors, named=("bounded", "wide")),
        observation=call.observation(sensitivity, specificity, design_effect),
        ess=ess,
        target=target,
        age_bands=tuple(age_bands),
    )
    given = {"serology": serology, "vaccination": vaccination, "cases": cases}
    sources = {kind: source for kind, source in given.items() if source is not None}
    if not sources:
        raise InputError("There is nothing to fit. Give --serology, --vaccination or --cases.")
    extra = {} if population is None else {"population": population}
    inputs = together.read_together(sources | extra, call.reading)
    surveys = {
        name: Streams(**{kind: dataset.groups.get(name) for kind, dataset in inputs.items()})
        for name in sorted({name for kind in sources for name in inputs[kind].groups})
    }
    areas = call.areas(boundaries, surveys, boundaries_column)
    return call.fit(fit, surveys, settings, inputs=inputs, boundaries=areas)


@checked
def fit_cohorts(
    serology: Source,
    routine: Source | None = None,
    campaigns: Source | None = None,
    incidence: Source | None = None,
    *,
    population: Source | None = None,
    boundaries: str | Path | None = None,
    boundaries_column: str | None = None,
    at: str | float | date | None = None,
    plan: Source | None = None,
    survey_date: str | float | date | None = None,
    dose_ages: Sequence[float] = (0.75, 1.5),
    target: float = 0.95,
    age_bands: Sequence[float] = (1, 2, 5, 10, 15),
    no_pooling: bool = False,
    fix: Mapping[str, float] | None = None,
    priors: Priors | None = None,
    sensitivity: float = 1.0,
    specificity: float = 1.0,
    design_effect: float = 1.0,
    ess: int = 400,
    **options: Unpack[Options],
) -> Result:
    """Estimate immunity by birth cohort from sera, routine coverage and campaigns; compare plans.

    ``at`` is the date of the answers, such as ``"2026-06"``, and by default that of the last
    survey. A bare year means its middle. ``dose_ages`` and ``age_bands`` are in years.
    """
    from joblib import cpu_count

    from analysis.fits.cohorts.fit import fit, fit_pooled
    from analysis.fits.cohorts.places import gather
    from analysis.fits.cohorts.remarks import overview
    from analysis.fits.cohorts.settings import Settings
    from analysis.inference import nuts
    from analysis.inputs.programme.together import read_with_programme

    call = _Call("cohorts", "Immunity by birth cohort", options)
    settings = Settings(
        at=None if at is None else str(at),
        survey_date=None if survey_date is None else str(survey_date),
        dose_ages=tuple(dose_ages),
        no_pooling=no_pooling,
        fix=dict(fix or {}),
        priors=None if priors is None else load_priors(priors),
        observation=call.observation(sensitivity, specificity, design_effect),
        ess=ess,
        target=target,
        age_bands=tuple(age_bands),
    )
    nuts.require("serofit cohorts")
    pooled = call.reading.by is not None and not no_pooling
    if pooled and "scheduler" in call.given:
        raise InputError("Pooled groups are one fit: leave --scheduler out, or add --no-pooling.")
    given = {"serology": serology, "routine": routine, "campaigns": campaigns}
    given |= {"incidence": incidence, "population": population, "plan": plan}
    sources = {kind: source for kind, source in given.items() if source is not None}
    inputs = read_with_programme(sources, call.reading, survey_date=settings.survey_time)
    places = gather(inputs, settings)
    areas = call.areas(boundaries, places, boundaries_column)
    run = {"inputs": inputs, "boundaries": areas, "overview": partial(overview, places)}
    threads = call.jobs or cpu_count()  # with one fit, the cores go to its chains
    if not pooled:
        one = partial(fit, threads=threads if len(places) == 1 else 1)
        return call.fit(one, places, settings, **run)
    with progress(1, quiet=call.given.get("quiet", False)):
        fits = fit_pooled(places, call.seed, threads)
    return call.finish(fits, settings, **run)


@checked
def fit_age_time(
    survey: Source,
    *,
    breaks: Sequence[float] = (1, 3, 7, 15, 20),
    holdout: int | None = None,
    priors: Priors | None = None,
    sensitivity: float = 1.0,
    specificity: float = 1.0,
    design_effect: float = 1.0,
    ess: int = 400,
    **options: Unpack[Options],
) -> Result:
    """Estimate the force of infection by age group and calendar time, from several survey years.

    ``holdout`` is a year to leave out of the fit and predict.
    """
    from analysis.fits.age_time.fit import fit
    from analysis.fits.age_time.settings import Settings

    call = _Call("age-time", "Force of infection by age and time", options)
    observation = call.observation(sensitivity, specificity, design_effect)
    loaded = None if priors is None else load_priors(priors)
    settings = Settings(tuple(breaks), holdout, loaded, observation, ess)
    dataset = tables.read_serology(survey, call.reading, by_year=True)
    return call.fit(fit, dataset.groups, settings, inputs={"survey": dataset})


@checked
def fit_catalytic(
    survey: Source,
    *,
    model: str = "constant",
    breaks: float | Sequence[float] = (15,),
    method: str = "mle",
    maternal: float = 0.0,
    seroreversion: bool = False,
    life_expectancy: float = 60.0,
    sensitivity: float = 1.0,
    specificity: float = 1.0,
    design_effect: float = 1.0,
    ess: int = 400,
    **options: Unpack[Options],
) -> Result:
    """Estimate the force of infection by age from one serological survey. Ages are in years."""
    from analysis.fits.catalytic.fit import fit
    from analysis.fits.catalytic.settings import Settings

    call = _Call("catalytic", "Force of infection by age", options)
    settings = Settings(
        model=model,
        breaks=tuple(map(float, pd.Series(breaks))),
        method=method,
        maternal=maternal,
        seroreversion=seroreversion,
        life_expectancy=life_expectancy,
        observation=call.observation(sensitivity, specificity, design_effect),
        ess=ess,
    )
    dataset = tables.read_serology(survey, call.reading)
    return call.fit(fit, dataset.groups, settings, inputs={"survey": dataset})


@checked
def fit_history(
    survey: Source,
    *,
    model: str = "all",
    outbreaks: int = 1,
    seroreversion: bool = False,
    maternal: float = 0.0,
    priors: Priors | None = None,
    sensitivity: float = 1.0,
    specificity: float = 1.0,
    design_effect: float = 1.0,
    ess: int = 400,
    **options: Unpack[Options],
) -> Result:
    """Estimate the force of infection by calendar year, from one dated survey or several.

    The ``walk`` model needs the extra ``nuts``. Without it, ``"all"`` fits the other three.
    """
    from analysis.fits.history.fit import fit
    from analysis.fits.history.settings import Settings

    call = _Call("history", "Force of infection by calendar year", options)
    settings = Settings(
        model=model,
        outbreaks=outbreaks,
        seroreversion=seroreversion,
        maternal=maternal,
        priors=None if priors is None else load_priors(priors),
        observation=call.observation(sensitivity, specificity, design_effect),
        ess=ess,
    )
    dataset = tables.read_dated_serology(survey, call.reading)
    return call.fit(fit, dataset.groups, settings, inputs={"survey": dataset})


@checked
def fit_seir(
    incidence: Source,
    *,
    population: float,
    latent_days: float,
    infectious_days: float,
    method: str = "lsq",
    initial_infectious: float = 1.0,
    **options: Unpack[Options],
) -> Result:
    """Estimate the transmission rate and R0 from an outbreak's counts of new cases."""
    from analysis.fits.seir.fit import fit
    from analysis.fits.seir.settings import Settings

    call = _Call("seir", "Transmission in an outbreak", options)
    settings = Settings(population, latent_days, infectious_days, method, initial_infectious)
    dataset = tables.read_incidence(incidence, call.reading)
    shared = "Every group is given the same --population. If they differ, use --where."
    cautions = (shared,) * (len(dataset.groups) > 1)
    return call.fit(fit, dataset.groups, settings, inputs={"incidence": dataset}, cautions=cautions)
