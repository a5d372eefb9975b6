"""Say which model is selected, which tie with it, and where their answers differ."""

from collections.abc import Sequence

import numpy as np

from analysis.fits.quantities import in_sentence, joined
from analysis.fits.result import Fit
from analysis.words import number, percent, some_of

TIED_AIC = 2  # models within this of the best tie with it
PLACES = {"age": "at age {:.3g}", "survey_year": "in {:.0f}", "birth_cohort": "for {:.0f}"}


def difference(fit: Fit, tied: Sequence[str]) -> str:
    """Where, on the curves that are drawn, a tied model lies furthest from the selected one.

    Two models differ where one's estimate lies outside the other's interval.
    """
    keys, found = ["quantity", "survey_year", "age"], []
    drawn = fit.curves[fit.curves["quantity"].isin(fit.charts)].round({"age": 6})
    own = drawn[drawn["model"] == fit.selected]
    pairs = own.merge(drawn[drawn["model"].isin(tied)], on=keys, suffixes=("", "_other"))
    for row in pairs.dropna(subset=["estimate", "estimate_other"]).itertuples():
        first, second = row.estimate, row.estimate_other
        beyond = [row.lower - second, second - row.upper]
        beyond += [row.lower_other - first, first - row.upper_other]
        # A gap under a tenth of the value is of no account, however narrow the intervals.
        if np.any(np.array(beyond) > 0) and abs(first - second) > 0.1 * max(first, second):
            found.append((abs(first - second), row))
    if not len(pairs):
        return ""
    if not found:
        return "Their curves agree within their intervals."
    row = max(found, key=lambda each: each[0])[1]
    chart = fit.charts[row.quantity]
    show, place = percent if chart.share else number, PLACES[chart.x].format(getattr(row, chart.x))
    return (
        f"They give different answers for {in_sentence(chart.line or chart.title)}, most of all "
        f"{place}: {show(row.estimate)} with {row.model} and {show(row.estimate_other)} with "
        f"{row.model_other}."
    )


def tie_sentence(fit: Fit, tied: Sequence[str], criterion: str) -> str:
    return joined(
        f"The {some_of([fit.selected, *tied])} models tie by {criterion}, so these data cannot "
        "choose between them.",
        difference(fit, tied),
    )


def choice_sentence(fit: Fit, tied: Sequence[str], criterion: str) -> str:
    if not tied:
        return f"Of {len(fit.models)} models, the {fit.selected} one is selected."
    return f"{tie_sentence(fit, tied, criterion)} The figures below are the {fit.selected} model's."
