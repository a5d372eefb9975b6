"""What a reader of a competing-rates fit must be told, in plain words."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from analysis.fits.competing.model import GAMMA
from analysis.fits.competing.settings import Settings
from analysis.fits.competing.streams import Streams
from analysis.fits.engine.comparison import Comparison
from analysis.fits.engine.evidence import log_bayes_factor
from analysis.fits.engine.sampled import Sampled
from analysis.fits.immunity import ROUNDING, TABLE, WIDEST, cuts, straddling, wide_rows
from analysis.fits.quantities import state
from analysis.fits.result import Fit
from analysis.inference.evidence import Estimate
from analysis.words import ages, number, percent, ranged, some_of

FEW = 30  # records in a table
CLOSE_CALL = 3  # a log Bayes factor under this should be the same by both methods,
METHODS_AGREE = 0.5  # to within this
PLAUSIBLE = 0.05  # a model with this probability cannot be dismissed
NOTABLE_GAP = 0.1  # in vaccine effectiveness
NOTABLE_CASES = 0.1  # a share of all cases
NOTABLE_RISK = 0.1  # a cumulative hazard that the whole interval must exceed

COHORTS = "`serofit cohorts` allows for campaigns and for change over time."
FORMS = {
    "take": "Vaccine effectiveness is the share of those reported as vaccinated whom it made "
    "immune. Wrong reports of vaccination lower it, just as failed doses do.",
    "hazard": "Vaccine effectiveness multiplies the rate of vaccination. It is lower than the "
    "share of vaccinated people who are protected, which --effectiveness take estimates.",
}
LEFT_OUT = (
    "The model leaves out campaigns, second doses, waning and change over time: it reads each age "
    "as a stage in one unchanging life course. A past campaign or outbreak, or rising coverage, "
    "biases it."
)


def answer(fit: Fit) -> Iterator[str]:
    """What follows the report's own sentences on the immunity table."""
    if TABLE in fit.tables:
        yield from map(state, fit.estimated(GAMMA))
        return
    curve, seen = fit.curves.query("quantity == 'coverage'"), fit.fitted["age_max"].max()
    last = curve.iloc[(curve["age"] - seen).abs().argmin()]
    share = ranged(last["estimate"], last["lower"], last["upper"], percent)
    yield f"By the age of {number(last['age'])} years, {share} are vaccinated."
    yield "Vaccination records alone do not say who is immune."


def _weighting(immunity: pd.DataFrame, streams: Streams) -> str:
    overall = immunity.iloc[-1]
    start = f"Overall immunity is for ages {overall['age_min']:g} to {overall['age_max']:g} years"
    if overall["population"] > 0:
        return f"{start}, weighted by the population, taken as even within each of its age groups."
    if streams.population is None:
        return f"{start}, with every age weighted equally. Give --population for counts of people."
    return (
        f"{start}, with every age weighted equally, because the population table cannot count "
        "them all. Give more or finer ages in it, or change --age-bands."
    )


def notes(
    comparison: Comparison[Sampled], streams: Streams, settings: Settings, fit: Fit
) -> Iterator[str]:
    yield LEFT_OUT
    if TABLE in fit.tables:
        yield _weighting(fit.tables[TABLE], streams)
        yield "Immunity is from infection or vaccine: maternal antibody is not counted."
    else:
        yield "Vaccination records alone give coverage. Immunity needs --serology or --cases too."
    if comparison.weights:
        yield (
            f"The {fit.selected} force of infection is selected; weibull is chosen only when its "
            f"Bayes factor is over {settings.bayes_factor:g}. Immunity and the `averaged` "
            "estimates weigh both models by their probability (constant "
            f"{comparison.weights['constant']:.0%})."
        )
    if GAMMA in comparison.selected.model.priors:
        yield FORMS[settings.effectiveness]
    if streams.cases is not None:
        yield "Cases are taken to be reported equally well at every age. Their total is not used."


def _missing_streams(streams: Streams, has_vaccine: bool) -> Iterator[str]:
    if streams.serology is None and streams.cases is None:
        return
    if not has_vaccine:
        yield (
            "Without vaccination records all immunity is put down to infection. Where people are "
            "vaccinated, the force of infection and the risk are not those of infection alone."
        )
    elif streams.vaccination is None:
        yield (
            "Without vaccination records, coverage and vaccine effectiveness cannot be told apart: "
            "both rest on their priors."
        )
    if streams.serology is None:
        yield (
            "No serology was given, so immunity is not measured but inferred from the ages of "
            "cases and from the priors. It can be far out."
        )
    if streams.cases is not None and streams.population is None:
        yield (
            "Cases came without --population, so every age is taken to hold as many people. In a "
            "growing population that overstates the force of infection"
            + (" and biases vaccine effectiveness low." if has_vaccine else ".")
        )


def _few_records(streams: Streams) -> Iterator[str]:
    counts = {
        "sera": streams.serology.tested if streams.serology else None,
        "vaccination records": streams.vaccination.tested if streams.vaccination else None,
        "cases": streams.cases.cases if streams.cases else None,
    }
    given = {name: rows.sum() for name, rows in counts.items() if rows is not None}
    if few := [name for name, total in given.items() if total < FEW]:
        rest = "the priors" if len(few) == len(given) else "the priors and the other tables"
        yield (
            f"There are fewer than {FEW} {' or '.join(few)}, so the estimates and any rank rest "
            f"largely on {rest}. Join small groups, or gather more records."
        )


def _coarse_population(streams: Streams, immunity: pd.DataFrame) -> Iterator[str]:
    bands = np.union1d(immunity["age_min"], immunity["age_max"])
    for low, high in wide_rows(streams.population) if streams.population else ():
        harms = []
        if cuts(bands, low, high):
            harms.append("bands that divide it get no count of people")
        elif bands[0] < high - ROUNDING and low + ROUNDING < bands[-1]:
            harms.append("its count of susceptible people is too low if most of them are young")
        if (cases := streams.cases) is not None:
            within = (cases.age_max > low + ROUNDING) & (cases.age_min < high - ROUNDING)
            if np.average(within, weights=cases.cases) > NOTABLE_CASES:
                harms.append("its cases are weighted as if its people were evenly spread")
        if harms:
            yield (
                f"The population row for ages {low:g} to {high:g} is over {WIDEST} years wide, so "
                f"{', and '.join(harms)}. Give finer ages."
            )


def _model_choice(comparison: Comparison[Sampled], check: Estimate | None) -> Iterator[str]:
    bridge, weights = log_bayes_factor(comparison.solutions, "constant"), comparison.weights
    gap = abs(bridge.value - check.value) if bridge and check else 0
    if bridge and abs(bridge.value) < CLOSE_CALL and gap > METHODS_AGREE:
        yield (
            f"Two estimates of the log Bayes factor differ by {gap:.1f}, so the choice of model "
            "is uncertain. Run again with a higher --ess."
        )
    if weights and GAMMA in comparison.selected.draws and min(weights.values()) > PLAUSIBLE:
        constant, weibull = (each.draws[GAMMA].mean() for each in comparison.solutions.values())
        if abs(constant - weibull) > NOTABLE_GAP:
            yield (
                f"Vaccine effectiveness depends on the model: {constant:.0%} with a constant force "
                f"of infection and {weibull:.0%} with weibull. The average allows for both."
            )


def _risk_without_cases(fit: Fit, streams: Streams) -> Iterator[str]:
    if streams.cases is not None or streams.vaccination is None:
        return
    for risk in fit.estimated("risk"):
        if risk.lower > NOTABLE_RISK:
            yield (
                f"The risk of {risk} is the immunity that routine vaccination does not explain. "
                "No cases were given, so it may come from a vaccination campaign and not from "
                f"infection. {COHORTS}"
            )


def _extrapolated_ages(immunity: pd.DataFrame) -> str:
    """The extrapolated bands, with neighbours joined: "0.5 to 1 and 5 to 15"."""
    beyond = immunity[immunity["extrapolated"] & ~immunity["overall"]]
    starts, ends = set(beyond["age_min"]), set(beyond["age_max"])
    ranges = zip(sorted(starts - ends), sorted(ends - starts), strict=True)
    return " and ".join(f"{low:g} to {high:g}" for low, high in ranges)


def _unchecked_bands(streams: Streams, immunity: pd.DataFrame) -> Iterator[str]:
    if (sera := streams.serology) is None:
        return
    unchecked = [
        ages(band.age_min, band.age_max)
        for band in immunity[~immunity["overall"]].itertuples()
        if sera.tested[straddling(sera, band.age_min, band.age_max)].any() and not band.n_sera
    ]
    if unchecked:
        yield (
            f"The model is not checked against the sera at {some_of(unchecked)}, because their age "
            "groups straddle those bands. Give --age-bands that match the age groups of the sera."
        )


def _disagreement(immunity: pd.DataFrame) -> Iterator[str]:
    rows = immunity[immunity["disagrees"]]
    impossible = rows["observed_lower"] == rows["observed_upper"]  # both are clipped, at 0 or 1
    if impossible.any():
        yield (
            "At some ages the share of sera positive is beyond what the stated sensitivity and "
            "specificity allow, whatever the immunity. Check --sensitivity and --specificity."
        )
    if not impossible.all():
        yield (
            "The model's immunity can only rise with age, and does not follow these sera. A past "
            f"campaign or a change in coverage would explain that. {COHORTS}"
        )


def warnings(
    comparison: Comparison[Sampled], savage_dickey: Estimate | None, streams: Streams, fit: Fit
) -> Iterator[str]:
    immunity = fit.tables.get(TABLE)
    if immunity is not None:
        yield from _disagreement(immunity)
        yield from _unchecked_bands(streams, immunity)
    yield from _few_records(streams)
    yield from _missing_streams(streams, GAMMA in comparison.selected.model.priors)
    yield from _risk_without_cases(fit, streams)
    yield from _model_choice(comparison, savage_dickey)
    if immunity is None:
        return
    yield from _coarse_population(streams, immunity)
    if beyond := _extrapolated_ages(immunity):
        yield (
            f"Immunity at ages {beyond} years is extrapolated beyond the ages in the data, and "
            "enters the overall figure. --age-bands can leave those ages out."
        )
