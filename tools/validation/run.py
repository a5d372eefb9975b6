"""Fetch each survey, compare our fit with the peers', and say what came of it."""

import argparse
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import yaml

from analysis import InputError
from analysis.inputs.downloads import Downloader
from tools.validation import histories, kenya, nhanes
from tools.validation.checks import Check, NotConvergedError, table

AGREED, DISAGREED, INCOMPLETE = 0, 1, 2


class Survey(NamedTuple):
    title: str
    compare: Callable[..., Iterable[Check]]  # takes its files, in the order of data/sources.yaml
    needs: tuple[str, ...] = ("rdata", "numpyro")


SURVEYS = {
    "nhanes": Survey("Measles and mumps in NHANES 2009–2010", nhanes.compare, needs=()),
    "chagas": Survey("Chagas disease, 2012", histories.chagas),
    "chikungunya": Survey("Chikungunya, 2015", histories.chikungunya),
    "kenya": Survey("Measles in Kenyan children, 2009–2021", kenya.compare),
}


def _run(survey: Survey, pins: Mapping[str, Mapping[str, str]], downloader: Downloader) -> int:
    if absent := [name for name in survey.needs if not find_spec(name)]:
        print(f"Not run, since it needs {' and '.join(absent)}, from the extra `all`.")
        return INCOMPLETE
    try:
        files = [downloader.fetch(name, pin["url"], pin["sha256"]) for name, pin in pins.items()]
    except InputError as error:
        print(f"Not run. {error}")
        return INCOMPLETE
    if not all(files):
        for name in filter(downloader.missing.__contains__, pins):
            print(f"Not run, since {name} is not at hand: {downloader.missing[name]}.")
        return INCOMPLETE
    try:
        checks = list(survey.compare(*files))
    except (InputError, NotConvergedError) as error:
        print(error)
        return DISAGREED
    print(table(checks))
    return AGREED if checks and all(check.agrees for check in checks) else DISAGREED


def validate(names: Sequence[str], data: Path) -> int:
    """The exit code. A disagreement outranks a survey that could not be run."""
    pins = yaml.safe_load((data / "sources.yaml").read_text(encoding="utf-8"))["validation"]
    downloader, outcomes = Downloader.from_environment(data / "external"), {}
    for name in names:
        print(f"{SURVEYS[name].title}\n", flush=True)
        outcomes[name] = _run(SURVEYS[name], pins[name], downloader)
        print(flush=True)
    words = {AGREED: "Agrees", DISAGREED: "DISAGREES", INCOMPLETE: "NOT VALIDATED, as not run"}
    for outcome, word in words.items():
        if those := [name for name in outcomes if outcomes[name] == outcome]:
            print(f"{word}: {', '.join(those)}.")
    return DISAGREED if DISAGREED in outcomes.values() else max(outcomes.values())


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.validation", description=__doc__)
    parser.add_argument("surveys", nargs="*", help=f"any of {', '.join(SURVEYS)}; by default all")
    names = parser.parse_args(arguments).surveys or list(SURVEYS)
    if unknown := [name for name in names if name not in SURVEYS]:
        parser.error(f"There is no survey {unknown[0]!r}. Choose from {', '.join(SURVEYS)}.")
    try:
        return validate(names, Path("data"))
    except InputError as error:
        print(error)
        return INCOMPLETE
