"""The report's tables of estimates and of models."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import pandas as pd

from analysis.fits.quantities import Finding
from analysis.fits.result import Fit
from analysis.report.blocks import Cell, Table
from analysis.report.run import Run
from analysis.words import NOTHING, number, ranged

Show = Callable[[Any], str]


def _yes(flag: Any) -> str:
    return "yes" if flag else "no"


_MODEL_COLUMNS: dict[str, tuple[str, Show]] = {
    "selected": ("Selected", _yes),
    "converged": ("Converged", _yes),
    "n_parameters": ("Parameters", "{:.0f}".format),
    "minus2_loglik": ("−2 log L", "{:.2f}".format),
    "aic": ("AIC", "{:.2f}".format),
    "bic": ("BIC", "{:.2f}".format),
    "l2_error": ("L2 error", number),
    "elpd_loo": ("Leave-one-out score", "{:.1f}".format),
    "log_evidence": ("Log evidence", "{:.2f}".format),
    "probability": ("Probability", "{:.2f}".format),
    "predictive_p": ("Predictive p-value", "{:.3f}".format),
}
_DIAGNOSTICS: dict[str, tuple[str, Show]] = {
    "rhat": ("R-hat", "{:.3f}".format),
    "ess": ("Effective draws", "{:,.0f}".format),
}


def _filled(rows: pd.DataFrame, columns: dict[str, tuple[str, Show]]) -> dict[str, list[str]]:
    """The cells of those columns that hold anything, by heading."""
    return {
        heading: [NOTHING if pd.isna(cell) else show(cell) for cell in rows[name]]
        for name, (heading, show) in columns.items()
        if name in rows and rows[name].notna().any()
    }


def _remark(text: Any) -> Cell:
    return Cell("" if pd.isna(text) else text, tone="remark")


def _estimate(text: str) -> Cell:
    """The interval goes under its estimate, so that a narrow page breaks no number."""
    estimate, _, limits = text.partition(" (")
    return Cell(estimate, limits.removesuffix(")"))


def main_estimates(run: Run) -> Table:
    answers = [(name, each) for name, fit in run.fits.groups.items() for each in fit.answers()]
    several = len(answers) > 1 and not answers[0][1].pooled

    found = [(name, fit, each) for name, fit in answers for each in fit.findings()]
    # What pooled groups share stands once.
    repeats = Counter(each for _, fit, each in found if fit.pooled)
    shared = [each for each, count in repeats.items() if count == len(answers)]

    def row(group: str, fit: Fit, each: Finding) -> list[str | Cell]:
        start = [group] * run.grouped + [fit.reported] * several
        label = Cell(each.quantity.heading, tone="label")
        return [*start, label, _estimate(each.numbers), _remark(each.note)]

    rows = [row("All groups", answers[0][1], each) for each in shared]
    rows += [row(run.name_of(name), fit, each) for name, fit, each in found if each not in shared]

    header = ["Group"] * run.grouped + ["Model"] * several
    header += ["Quantity", "Estimate, 95% interval", "Note"]
    return Table.of("Main estimates", header, rows, "", "estimates.csv")


def models(fit: Fit) -> Table:
    columns = {"Model": list(fit.models["model"]), **_filled(fit.models, _MODEL_COLUMNS)}
    note = "Likelihoods leave out a constant, so only differences between models have meaning."
    return Table.of(
        "Models", list(columns), zip(*columns.values(), strict=True), note, "models.csv"
    )


def parameters(fit: Fit) -> Table:
    rows = fit.estimates[fit.estimates["model"] == fit.selected]
    dates = {each.name for each in fit.quantities.get(fit.selected, ()) if each.date}
    shows = ["{:.1f}".format if name in dates else number for name in rows["parameter"]]
    texts = map(ranged, rows["estimate"], rows["lower"], rows["upper"], shows)
    columns: dict[str, Any] = {
        "Parameter": rows["parameter"],
        "Estimate, 95% interval": map(_estimate, texts),
        **_filled(rows, _DIAGNOSTICS),
        "Note": map(_remark, rows["note"]),
    }
    title, cells = f"Parameters of the {fit.selected} model", zip(*columns.values(), strict=True)
    note = "Rates are per year and ages in years, unless the name says otherwise."
    return Table.of(title, list(columns), cells, note, "estimates.csv")
