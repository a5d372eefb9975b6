"""The ``serofit`` command. It loads the library only when there is work, so help is instant."""

import atexit
import gc
import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from typer import Argument, Option

import analysis
from analysis.cli.hazards import hazard_names
from analysis.cli.options import PEOPLE, READING, RUNNING, SAMPLING, TEST, keywords, shared

UNEXPECTED, BAD_INPUT, INCOMPLETE = 1, 2, 3
MOST_WARNINGS = 10
EXAMPLE = "Example: serofit "

Maternal = Annotated[float, Option(help="Maternal immunity lasts this long.", metavar="YEARS")]
Seroreversion = Annotated[
    bool, Option("--seroreversion", help="Also estimate the loss of antibody.")
]

app = typer.Typer(
    help="Fit serological surveys: immunity, force of infection, vaccine coverage and waning.",
    epilog=EXAMPLE + "example competing --out demo",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def _version(asked: bool) -> None:
    if asked:
        print(f"serofit {analysis.__version__}")
        raise typer.Exit


@app.callback()
def _start(
    version: Annotated[
        bool, Option("--version", callback=_version, help="Print the version and stop.")
    ] = False,
) -> None:
    pass


def _fit(function: str, arguments: dict[str, Any]) -> None:
    given = keywords(arguments.pop("options") | arguments)
    result = getattr(analysis, function)(**given)
    if not given["quiet"]:
        print(result, flush=True)
    # An incomplete run is an error, so even --quiet says why.
    if not given["quiet"] or not result.complete:
        for warning in result.warnings[:MOST_WARNINGS]:
            print(f"Warning: {warning}", file=sys.stderr)
        if (more := len(result.warnings) - MOST_WARNINGS) > 0:
            print(f"The report has {more:,} more.", file=sys.stderr)
    if not given["quiet"]:
        print(f"Report: {given['out'] / 'report.html'}")
    raise typer.Exit(0 if result.complete else INCOMPLETE)


def _file(text: str) -> Any:
    return Option(help=text, metavar="FILE")


@app.command(epilog=EXAMPLE + "prevalence sera.csv --by district --weight wt --cluster village")
@shared(READING, PEOPLE, TEST, RUNNING)
def prevalence(
    survey: Annotated[Path, Argument(help="IgG results or titres by age.")],
    age_bands: Annotated[
        str | None, Option(help="Break points in years.", show_default="to suit the data")
    ] = None,
    target: Annotated[float, Option(help="The share that should be seropositive.")] = 0.95,
    population: Annotated[Path | None, _file("People by age, to standardise the total.")] = None,
    boundaries: Annotated[Path | None, _file("GeoJSON, shapefile or GeoPackage to map.")] = None,
    boundaries_column: Annotated[
        str | None, Option(help="Its column of place names.", metavar="NAME")
    ] = None,
    **options: Any,
) -> None:
    """Seroprevalence by place, year and age, measured with no model."""
    _fit("fit_prevalence", locals())


@app.command(
    epilog=EXAMPLE + "competing --serology sera.xlsx --vaccination cards.csv --by district"
)
@shared(READING, PEOPLE, TEST, RUNNING, SAMPLING)
def competing(
    serology: Annotated[Path | None, _file("IgG results by age.")] = None,
    vaccination: Annotated[Path | None, _file("A coverage survey by age.")] = None,
    cases: Annotated[Path | None, _file("Reported cases by age.")] = None,
    population: Annotated[Path | None, _file("People by age, to count the susceptible.")] = None,
    boundaries: Annotated[Path | None, _file("GeoJSON, shapefile or GeoPackage to map.")] = None,
    boundaries_column: Annotated[
        str | None, Option(help="Its column of place names.", metavar="NAME")
    ] = None,
    foi: Annotated[
        Literal["select", "constant", "weibull"], Option(help="Force of infection by age.")
    ] = "select",
    effectiveness: Annotated[
        Literal["take", "hazard"],
        Option(help="A share of the vaccinated (take), or a factor on the rate (hazard)."),
    ] = "take",
    priors: Annotated[str, Option(help="bounded, wide, or a YAML file.")] = "bounded",
    target: Annotated[float, Option(help="The share that should be immune.")] = 0.95,
    age_bands: Annotated[str, Option(help="Break points of the report's bands, in years.")] = (
        "0.5,1,2,5,10,15"
    ),
    **options: Any,
) -> None:
    """Immunity by age and place, from serology, vaccination and cases."""
    _fit("fit_competing", locals())


@app.command(
    epilog=EXAMPLE + "cohorts --serology sera.xlsx --routine mcv.csv --campaigns past.csv "
    "--by district --at 2026-06 --plan plans.csv"
)
@shared(READING, PEOPLE, TEST, RUNNING, SAMPLING)
def cohorts(
    serology: Annotated[Path, _file("IgG results by age, with a survey year or sample date.")],
    routine: Annotated[Path | None, _file("Coverage by year: year, mcv1, mcv2.")] = None,
    campaigns: Annotated[Path | None, _file("Past campaigns: date, ages, coverage.")] = None,
    incidence: Annotated[Path | None, _file("Reported cases by year: year, cases.")] = None,
    population: Annotated[Path | None, _file("People by age, to count the susceptible.")] = None,
    boundaries: Annotated[Path | None, _file("GeoJSON, shapefile or GeoPackage to map.")] = None,
    boundaries_column: Annotated[
        str | None, Option(help="Its column of place names.", metavar="NAME")
    ] = None,
    at: Annotated[
        str | None,
        Option(help="Give immunity on this date.", metavar="DATE", show_default="the last survey"),
    ] = None,
    plan: Annotated[Path | None, _file("Campaigns to compare: plan, date, ages, coverage.")] = None,
    survey_date: Annotated[
        str | None, Option(help="The date of all the sera, as in 2024-09.", metavar="DATE")
    ] = None,
    dose_ages: Annotated[str, Option(help="Ages at the two routine doses, in years.")] = "0.75,1.5",
    target: Annotated[float, Option(help="The share that should be immune.")] = 0.95,
    age_bands: Annotated[str, Option(help="Break points of the report's bands, in years.")] = (
        "1,2,5,10,15"
    ),
    no_pooling: Annotated[
        bool, Option("--no-pooling", help="Fit each group of --by on its own.")
    ] = False,
    fix: Annotated[
        list[str] | None, Option(help="Hold a parameter fixed. Repeatable.", metavar="NAME=VALUE")
    ] = None,
    priors: Annotated[Path | None, _file("Priors, as YAML.")] = None,
    **options: Any,
) -> None:
    """Immunity by birth cohort after routine doses and campaigns, and the best next campaign."""
    _fit("fit_cohorts", locals())


@app.command(  # without the backslash, the brackets would be taken for markup
    epilog=EXAMPLE + r"coverage 2002.csv 2006.csv --model waning --fix 'waning\[mumps]=0.035'"
)
@shared(READING, PEOPLE, TEST, RUNNING)
def coverage(
    survey: Annotated[Path, Argument(help="Measles, mumps and rubella results by birth cohort.")],
    survey2: Annotated[Path | None, Argument(help="A later survey of the same cohorts.")] = None,
    model: Annotated[
        Literal["all", "saturated", "constant", "linear", "rcs3", "rcs4", "rcs5", "waning"],
        Option(help="How exposure varies with age. Waning needs two survey years."),
    ] = "all",
    fix: Annotated[
        list[str] | None, Option(help="Hold a parameter fixed. Repeatable.", metavar="NAME=VALUE")
    ] = None,
    **options: Any,
) -> None:
    """MMR coverage, seroconversion and waning, from serology alone."""
    _fit("fit_coverage", locals())


@app.command(epilog=EXAMPLE + "catalytic survey.csv --model all --maternal 0.5")
@shared(READING, PEOPLE, TEST, RUNNING, SAMPLING)
def catalytic(
    survey: Annotated[Path, Argument(help="Serology by age.")],
    model: Annotated[
        Literal[(*hazard_names(), "all")],  # type: ignore[valid-type]
        Option(help="How the force of infection varies with age."),
    ] = "constant",
    breaks: Annotated[str, Option(help="Ages at which a piecewise rate changes.")] = "15",
    method: Annotated[
        Literal["mle", "lsq", "mcmc"], Option(help="Likelihood, least squares or Bayesian.")
    ] = "mle",
    maternal: Maternal = 0,
    seroreversion: Seroreversion = False,
    life_expectancy: Annotated[float, Option(help="Needed for R0.", metavar="YEARS")] = 60,
    **options: Any,
) -> None:
    """Force of infection by age, from one survey of an unvaccinated population."""
    _fit("fit_catalytic", locals())


@app.command(epilog=EXAMPLE + "age-time surveys.csv --breaks 1,5,10,20 --holdout 2004")
@shared(READING, PEOPLE, TEST, RUNNING, SAMPLING)
def age_time(
    survey: Annotated[Path, Argument(help="Serology by age and survey year.")],
    breaks: Annotated[str, Option(help="Ends of the age groups, in years.")] = "1,3,7,15,20",
    holdout: Annotated[int | None, Option(help="Leave out and predict.", metavar="YEAR")] = None,
    priors: Annotated[Path | None, _file("Priors, as YAML.")] = None,
    **options: Any,
) -> None:
    """Force of infection by age and calendar time, from several survey years."""
    _fit("fit_age_time", locals())


@app.command(epilog=EXAMPLE + "history survey.csv --outbreaks 2 --by district")
@shared(READING, PEOPLE, TEST, RUNNING, SAMPLING)
def history(
    survey: Annotated[Path, Argument(help="Serology by age, with survey years or sample dates.")],
    model: Annotated[
        Literal["all", "constant", "change", "outbreak", "walk"],
        Option(help="How the force of infection varies with time. walk needs the nuts extra."),
    ] = "all",
    outbreaks: Annotated[
        int, Option(help="Outbreaks in the outbreak model, from 1 to 3.", metavar="N")
    ] = 1,
    seroreversion: Seroreversion = False,
    maternal: Maternal = 0,
    priors: Annotated[Path | None, _file("Priors, as YAML.")] = None,
    **options: Any,
) -> None:
    """Force of infection by calendar year: past outbreaks, and whether transmission stopped."""
    _fit("fit_history", locals())


@app.command(
    epilog=EXAMPLE + "seir cases.csv --population 100000 --latent-days 8 --infectious-days 7"
)
@shared(READING, RUNNING)
def seir(
    incidence: Annotated[Path, Argument(help="New cases by day, week or date, or one row a case.")],
    population: Annotated[float, Option(help="People, all susceptible at first.", metavar="N")],
    latent_days: Annotated[float, Option(help="From infection to infectiousness.", metavar="D")],
    infectious_days: Annotated[float, Option(help="Mean time spent infectious.", metavar="D")],
    method: Annotated[
        Literal["lsq", "poisson"], Option(help="Least squares or Poisson likelihood.")
    ] = "lsq",
    initial_infectious: Annotated[float, Option(help="Infectious on day 0.", metavar="N")] = 1,
    **options: Any,
) -> None:
    """Transmission rate and R0, from an outbreak's case counts."""
    _fit("fit_seir", locals())


@app.command(epilog=EXAMPLE + "check sera.xlsx --by district")
@shared(READING, PEOPLE)
def check(
    file: Annotated[Path, Argument(help="Any input table.")],
    kind: Annotated[
        Literal[
            "serology",
            "vaccination",
            "cases",
            "population",
            "trivariate",
            "incidence",
            "routine",
            "campaigns",
            "plan",
        ]
        | None,
        Option(help="What the table holds.", show_default="from its header"),
    ] = None,
    **options: Any,
) -> None:
    """Say what was read from a file, what was left out and why. Fits nothing."""
    from analysis.inputs.check import check as read
    from analysis.inputs.options import ReadOptions
    from analysis.report.blocks import reading_lines

    found = read(file, ReadOptions(**keywords(options)), kind)
    print(f"{found.dataset.name}: {found.kind}", *reading_lines(found.dataset), sep="\n  ")
    print("", found.summary.to_string(index=False), sep="\n", flush=True)
    for warning in found.dataset.warnings:
        print(f"Warning: {warning}", file=sys.stderr)


@app.command(epilog=EXAMPLE + "example competing --out demo")
def example(
    kind: Annotated[
        Literal[
            "prevalence",
            "competing",
            "cohorts",
            "coverage",
            "catalytic",
            "age-time",
            "history",
            "seir",
        ],
        Argument(help="The command to try."),
    ],
    out: Annotated[Path, Option(help="Where to write the files.", metavar="DIR")],
) -> None:
    """Write small synthetic input files, and print the line that fits them."""
    from analysis.fits.examples import write_example

    line = ["serofit", *write_example(kind, out), "--out", str(out / "results")]
    print(f"Wrote synthetic example files to {out}. Fit them with:", file=sys.stderr, flush=True)
    print(subprocess.list2cmdline(line) if os.name == "nt" else shlex.join(line))


def main(arguments: list[str] | None = None) -> None:
    """Run a command. No error reaches the user as a traceback, unless SEROFIT_DEBUG is set."""
    if arguments is None:  # the process is ours
        # Searching freshly imported libraries for garbage took a quarter of a quick fit's time.
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
        # Fits use one BLAS thread. The others would only spin as each library loads.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="replace")  # a console that lacks a letter must not end the run
    try:
        app(arguments, prog_name="serofit")
    except analysis.InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except Exception as error:
        if os.environ.get("SEROFIT_DEBUG"):
            raise
        print(
            f"Error: serofit failed, through no fault of your input: {error!r}\n"
            "Run it again with SEROFIT_DEBUG=1 for the details, and please report them.",
            file=sys.stderr,
        )
        sys.exit(UNEXPECTED)
