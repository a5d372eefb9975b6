"""Our fits to the authors' simulated surveys, beside their chains and the draft's claims."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import xlogy

from analysis.arrays import Array
from analysis.models import competing
from analysis.studies.drc.authors import files, model
from analysis.studies.drc.authors.files import GAMMA, Curve, Survey, in_years
from analysis.studies.drc.authors.simulation import chain_checks
from analysis.studies.drc.findings import FACTOR, all_repeat_prior
from analysis.studies.drc.monte_carlo import summary_errors
from analysis.studies.drc.notes import peak_ages, to_two_places
from analysis.studies.evidence import Evidence
from analysis.studies.monte_carlo import close_call, share_error
from analysis.studies.outputs import Outputs, as_csv

Draws = Mapping[str, Array]  # as `refit.fit_surveys` keys them
REPLICATES = 500  # of the posterior predictive check


def _of_fit(draws: Draws, row: Mapping[str, Any]) -> dict[str, Array]:
    stem = f"{row['form']}/{row['subset']}/{row['gamma']}"
    return in_years({name: draws[f"{stem}/{name}"] for name in model.TABLE_I})


def effectiveness(
    fits: pd.DataFrame, draws: Draws, theirs: pd.DataFrame, most_errors: float
) -> pd.DataFrame:
    """Our posterior of gamma in each fit, and for the hazard form the authors' mean beside it.

    The two agree if they are within ``most_errors`` Monte Carlo errors of their difference.
    """
    rows, chains = [], theirs.set_index(["subset", "gamma"])
    for row in fits.to_dict("records"):
        gamma = _of_fit(draws, row)[GAMMA]
        lower, upper = np.quantile(gamma, [0.025, 0.975])
        row |= {"estimate": gamma.mean(), "lower": lower, "upper": upper}
        row |= {name: float(x) for name, x in summary_errors(gamma, row["gamma_ess"]).items()}
        if row["form"] == "hazard":
            chain = chains.loc[row["subset"], row["gamma"]]
            allowed = most_errors * np.hypot(row["estimate_error"], chain["estimate_error"])
            margin = allowed - abs(row["estimate"] - chain["estimate"])
            row |= {"authors": chain["estimate"], "authors_error": chain["estimate_error"]}
            row |= {"agrees": margin > 0, "agrees_error": close_call(margin, row["estimate_error"])}
        rows.append(row)
    return pd.DataFrame(rows)


def predictive_checks(
    fits: pd.DataFrame, draws: Draws, surveys: Mapping[float, Survey], rng: np.random.Generator
) -> pd.DataFrame:
    """For the draft's fit to all data, how often replicated counts have the larger deviance."""

    def deviance(counts: Array, chances: Array) -> Array:
        expected = counts.sum(axis=-1, keepdims=True) * chances
        return (xlogy(counts, counts) - xlogy(counts, expected)).sum(axis=(-2, -1))

    rows = []
    for row in fits.query("form == 'hazard' and subset == 'all'").to_dict("records"):
        values = _of_fit(draws, row)
        picked = rng.choice(len(values[GAMMA]), REPLICATES)
        values = {name: x[picked] for name, x in values.items()}
        for stream in model.AGES:
            counts = model.outcomes(stream, surveys[row["gamma"]])
            chances = model.chances(stream, values, "hazard")
            again = rng.multinomial(counts.sum(axis=1).astype(int), chances)
            p = (deviance(again, chances) >= deviance(counts, chances)).mean()
            rows.append((row["gamma"], stream, p, share_error(p, REPLICATES)))
    return pd.DataFrame(rows, columns=["gamma", "stream", "p", "p_error"])


def _in(table: pd.DataFrame, form: str, subset: str) -> pd.DataFrame:
    return table[(table["form"] == form) & (table["subset"] == subset)].sort_values("gamma")


def bias(table: pd.DataFrame) -> dict[str, float]:
    """With all data, the mean of fitted less true gamma in each form: ``bias_hazard`` and so on."""
    found = {}
    for form in ("hazard", "take"):
        rows = _in(table, form, "all")
        found[f"bias_{form}"] = (rows["estimate"] - rows["gamma"]).mean()
        found[f"bias_{form}_error"] = np.linalg.norm(rows["estimate_error"]) / len(rows)
    return found


def _on_gamma(table: pd.DataFrame, draws: Draws) -> dict[str, Evidence]:
    rows, found = _in(table, "hazard", "all"), bias(table)
    means = f"Our posterior means: {to_two_places(rows['estimate'])}."
    each = [_of_fit(draws, row)[GAMMA] for row in rows.to_dict("records")]
    joint = np.array([gamma[: min(map(len, each))] for gamma in each])
    in_order, lowest = (np.diff(joint, axis=0) > 0).all(axis=0), joint.argmin(axis=0) == 0
    return {
        "biased_low": Evidence(bool((rows["estimate"] < rows["gamma"]).all()), means),
        "means_in_order": Evidence(rows["estimate"].is_monotonic_increasing, means),
        **{
            name: Evidence(bool(x.mean() > 0.5), f"With posterior probability {x.mean():.2f}.")
            for name, x in (("one_survey_in_order", in_order), ("lowest_found", lowest))
        },
        "bias_from_weibull": Evidence(
            bool(found["bias_take"] < found["bias_hazard"] / 2),
            f"The mean bias goes from {found['bias_hazard']:+.3f} to {found['bias_take']:+.3f} "
            "when the same Weibull curves are fitted with effectiveness as a take.",
        ),
    }


def _without_serology(table: pd.DataFrame, draws: Draws) -> dict[str, Evidence]:
    rows = _in(table, "hazard", "vaccination_cases")
    low, high = rows.iloc[:2], rows.iloc[2:].to_dict("records")
    found = {
        "low_biased_low": bool((low["estimate"] < low["gamma"]).all()),
        "low_in_order": low["estimate"].tolist() == sorted(rows["estimate"])[:2],
    }
    means = f"Our posterior means: {to_two_places(rows['estimate'])}."
    said = {name: Evidence(holds, means) for name, holds in found.items()}
    said["high_repeat_prior"] = all_repeat_prior(
        [_of_fit(draws, x)[GAMMA] for x in high], model.TABLE_I[GAMMA], means
    )
    return {f"without_serology.{name}": item for name, item in said.items()}


def _vaccination_peaks(table: pd.DataFrame, draws: Draws, true: Mapping[float, Curve]) -> Evidence:
    """Fitted over injected peak hazard, both at the whole months of the injected one."""
    right, plotted = [], []
    for row in _in(table, "hazard", "all").to_dict("records"):
        values, (ages, hazard) = _of_fit(draws, row), true[row["gamma"]]
        rates = competing.vaccination_hazard(values, ages) / hazard.max()
        factor = values["vaccination_shape"] / (12 * values["vaccination_scale"])
        right.append(rates.mean(axis=0).max())
        plotted.append((rates / factor[:, None]).mean(axis=0).max())
    note = (
        f"Fitted over injected peak: {to_two_places(right)}, and {to_two_places(plotted)} as "
        "plotted."
    )
    holds = bool(min(right) > 1)
    return Evidence(holds, note, FACTOR, bool(min(plotted) > 1), holds)


def _on_the_chains(table: pd.DataFrame, theirs: pd.DataFrame) -> dict[str, Evidence]:
    gap = theirs["likelihood_gap"].max()
    found = {"log_likelihood": Evidence(gap, f"Over all {theirs['rows'].sum():,} stored rows.")}
    for row in table[table["form"] == "hazard"].to_dict("records"):
        found[f"gamma_mean.{row['subset']}.{row['gamma']}"] = Evidence(
            row["agrees"],
            f"Ours is {row['estimate']:.4f} ± {row['estimate_error']:.4f}, and theirs "
            f"{row['authors']:.4f} ± {row['authors_error']:.4f}.",
            value_error=row["agrees_error"],
        )
    return found


def evidence(
    tables: Mapping[str, pd.DataFrame],
    draws: Draws,
    foi: Curve,
    vaccination: Mapping[float, Curve],
    poor_fit: float,
) -> dict[str, Evidence]:
    """Each claim on the draft's simulation. ``foi`` and ``vaccination`` are the injected rates."""
    table, checks = tables["effectiveness"], tables["predictive_checks"]
    peaks = peak_ages(foi.ages, foi.values)
    poor = (checks["p"] < poor_fit).groupby(checks["stream"], sort=False).sum()
    found = _on_gamma(table, draws) | _without_serology(table, draws)
    found |= _on_the_chains(table, tables["chains"]) | {
        "foi_bimodal": Evidence(len(peaks) == 2, f"Peaks at ages {to_two_places(peaks)}."),
        "vaccination_peak_too_high": _vaccination_peaks(table, draws, vaccination),
        "data_fit_well": Evidence(
            not poor.any(),
            f"The ages of the cases fail a posterior predictive check in {poor['cases']} of the "
            "four fits. The draft judges by eye, and surveys this large expose small gaps.",
        ),
    }
    return {f"drc.simulation.{name}": item for name, item in found.items()}


def sizes(surveys: Mapping[float, Survey]) -> dict[str, list[int]]:
    """The fewest and the most records of each kind in the four surveys."""
    totals = {
        stream: [int(model.outcomes(stream, survey).sum()) for survey in surveys.values()]
        for stream in model.AGES
    }
    return {stream: [min(counts), max(counts)] for stream, counts in totals.items()}


def compare(
    folder: Path, fitted: Outputs, burn_in: int, config: Mapping[str, Any], seed: int
) -> Outputs:
    """Everything that the paper says of the surveys in ``folder``, from our stored fits to them."""
    surveys, fits, draws = files.simulated_surveys(folder), fitted["fits.csv"], fitted["draws.npz"]
    theirs = chain_checks(files.simulation_chains(folder), surveys, burn_in)
    tables = {
        "chains": theirs,
        "effectiveness": effectiveness(fits, draws, theirs, config["agreement_errors"]),
        "predictive_checks": predictive_checks(fits, draws, surveys, np.random.default_rng(seed)),
    }
    doses = {gamma: files.injected_vaccination(folder, gamma) for gamma in surveys}
    foi, headline = files.injected_foi(folder), bias(tables["effectiveness"])
    return as_csv(tables) | {
        "numbers.json": {"headline": headline, "sizes": sizes(surveys), "settings": config},
        "evidence.json": evidence(tables, draws, foi, doses, config["poor_fit"]),
    }
