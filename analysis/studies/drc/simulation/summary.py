"""The simulation study's results: bias, recovery of order, and what its figures draw."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from analysis.fits.competing.model import GAMMA
from analysis.fits.competing.priors import resolve_priors
from analysis.fits.predictive import POOR_FIT
from analysis.inference.priors import Prior
from analysis.studies.drc.findings import all_repeat_prior
from analysis.studies.drc.monte_carlo import ESS, quantile_errors, summary_errors
from analysis.studies.drc.notes import peak_ages, to_two_places
from analysis.studies.evidence import Evidence
from analysis.studies.monte_carlo import close_call, share_error

DESIGN = ["form", "weights"]
AS_DRAFTED, MENDED = ("hazard", False), ("take", True)
LEVELS = (np.arange(200) + 0.5) / 200  # of the quantiles that stand for a posterior
OLDEST_DRAWN = 60


def hazard_equivalent(gamma: Any, coverage: float) -> Any:
    """The ``hazard`` gamma that protects as many as a ``take`` of ``gamma``, at full coverage."""
    return np.log1p(-coverage) / np.log1p(-coverage / gamma)


def by_gamma(replicates: pd.DataFrame, large: pd.DataFrame, coverage: float) -> pd.DataFrame:
    """The mean and the central 95% of the replicates, for each design and gamma."""
    keys = [*DESIGN, "gamma"]
    fitted = replicates.groupby(keys)["fitted"]
    rows = pd.DataFrame(
        {
            "estimate": fitted.mean(),
            "lower": fitted.quantile(0.025),
            "upper": fitted.quantile(0.975),
            "large_sample": large.set_index(keys)["fitted"],
        }
    ).reset_index()
    return rows.assign(hazard_equivalent=hazard_equivalent(rows["gamma"], coverage))


def by_design(replicates: pd.DataFrame, large: pd.DataFrame) -> pd.DataFrame:
    """Bias, and the shares of replicates that order all gammas or find the lowest, with errors."""
    fitted = replicates.pivot(index=[*DESIGN, "replicate"], columns="gamma", values="fitted")
    each = pd.DataFrame(
        {
            "bias": (fitted - fitted.columns.to_numpy()).mean(axis=1),
            "in_order": (np.diff(fitted, axis=1) > 0).all(axis=1),
            "lowest_found": fitted.idxmin(axis=1) == fitted.columns[0],
        }
    ).groupby(DESIGN)
    limit = (large["fitted"] - large["gamma"]).groupby([large[key] for key in DESIGN]).mean()
    return each.mean().join(each.sem().add_suffix("_error")).assign(large_sample_bias=limit)


def _by_group(rows: pd.DataFrame) -> pd.DataFrame:
    """A table of the sampled fits, with its group split into subset and gamma."""
    rows = rows.copy()
    parts = rows.pop("group").str.split("/", expand=True)
    rows.insert(0, "subset", parts[0])
    rows.insert(1, "gamma", parts[1].astype(float))
    return rows.drop(columns=["model", "survey_year"], errors="ignore")


def _quantiles(draws: Mapping[str, Any], priors: str) -> pd.DataFrame:
    columns: dict[str, Any] = {}
    for name, values in draws.items():
        columns[name] = np.quantile(values, LEVELS)
        columns[f"{name}_error"] = quantile_errors(values.ravel(), LEVELS)
    return pd.DataFrame(columns | {"prior": resolve_priors(priors)[GAMMA].quantile(LEVELS)})


def _posteriors(estimates: pd.DataFrame, draws: Mapping[str, Any]) -> pd.DataFrame:
    rows = estimates.query(f"parameter == '{GAMMA}'").reset_index(drop=True)
    errors = pd.DataFrame(summary_errors(draws[group].ravel()) for group in rows["group"])
    return _by_group(rows.join(errors))


def _fitted(rows: pd.DataFrame) -> pd.DataFrame:
    """The fits to all data. A fitted share is nearly normal, so its interval gives its error."""
    rows = rows.assign(fitted_error=(rows["upper"] - rows["lower"]) / 3.92 / ESS**0.5)
    kept = ["gamma", "series", "age_min", "age_max", "observed", "fitted", "fitted_error"]
    return rows.query("subset == 'all'")[kept].round(6)


def _replicate_evidence(means: pd.DataFrame, designs: pd.DataFrame) -> dict[str, Evidence]:
    drafted, mended = designs.loc[AS_DRAFTED], designs.loc[MENDED]
    rows = means.set_index(DESIGN).loc[AS_DRAFTED]
    found = f"Means of the replicates: {to_two_places(rows['estimate'])}."
    return {
        "biased_low": Evidence(bool((rows["estimate"] < rows["gamma"]).all()), found),
        "means_in_order": Evidence(rows["estimate"].is_monotonic_increasing, found),
        "one_survey_in_order": Evidence(
            bool(drafted["in_order"] > 0.5),
            f"In {drafted['in_order']:.0%} of replicates, with a standard error of "
            f"{drafted['in_order_error']:.0%}: a verdict this near the threshold could be chance."
            if abs(drafted["in_order"] - 0.5) < 2 * drafted["in_order_error"]
            else f"In {drafted['in_order']:.0%} of replicates.",
        ),
        "lowest_found": Evidence(
            bool(drafted["lowest_found"] > 0.5), f"In {drafted['lowest_found']:.0%} of replicates."
        ),
        "bias_from_weibull": Evidence(
            bool(mended["bias"] < drafted["bias"] / 2),
            f"The mean bias goes from {drafted['bias']:+.2f} to {mended['bias']:+.2f} when the "
            "same Weibull curves are fitted with effectiveness as a take and cases weighted by "
            "population.",
        ),
    }


def _evidence_without_serology(means: pd.DataFrame) -> dict[str, Evidence]:
    low = means.iloc[: len(means) // 2]
    in_order = low["estimate"].tolist() == sorted(means["estimate"])[: len(low)]
    found = (
        f"Means of the replicates: {to_two_places(means['estimate'])}. With very large samples: "
        f"{to_two_places(means['large_sample'])}."
    )
    return {
        "without_serology.low_biased_low": Evidence(
            bool((low["estimate"] < low["gamma"]).all()), found
        ),
        "without_serology.low_in_order": Evidence(in_order, found),
    }


def _posterior_evidence(
    tables: Mapping[str, pd.DataFrame], models: pd.DataFrame, draws: Mapping[str, Any], prior: Prior
) -> dict[str, Evidence]:
    truth, curves = tables["truth"], tables["curves"]
    peaks = peak_ages(truth["age"].to_numpy(), truth["foi"].to_numpy())
    without = tables["posteriors"].query("subset == 'vaccination_cases'").sort_values("gamma")
    high = without.iloc[len(without) // 2 :]
    means = f"Posterior means of one survey for each value: {to_two_places(without['estimate'])}."
    heights = curves.query("quantity == 'vaccination_hazard'").groupby("gamma")["estimate"].max()
    peak = truth["vaccination_hazard"].max()
    p_values = models.query("subset == 'all'")["predictive_p"]
    poor, least = p_values < POOR_FIT, p_values.min()
    return {
        "foi_bimodal": Evidence(len(peaks) == 2, f"Peaks at ages {to_two_places(peaks)}."),
        "vaccination_peak_too_high": Evidence(
            bool((heights > peak).all()),
            f"Fitted peaks {to_two_places(heights)} a year against {peak:.2f}. That is expected: "
            "reports of vaccination are fitted, and they exceed true doses.",
        ),
        "data_fit_well": Evidence(
            not poor.any(),
            f"{poor.sum()} of {len(poor)} fits fail a posterior predictive check.",
            value_error=close_call(least - POOR_FIT, share_error(least, ESS)),
        ),
        "without_serology.high_repeat_prior": all_repeat_prior(
            [draws[f"vaccination_cases/{gamma}"] for gamma in high["gamma"]], prior, means
        ),
    }


def summarise(
    stored: Mapping[str, pd.DataFrame],
    draws: Mapping[str, Any],
    growth_rate: float,
    config: Mapping[str, Any],
) -> tuple[dict[str, pd.DataFrame], dict[str, Any], dict[str, Evidence]]:
    """The tables, the numbers that the text quotes, and the evidence for each claim."""
    replicates, large, truth = stored["replicates"], stored["large_sample"], stored["truth"]
    with_sera, without = (
        [rows[rows["serology"] == wanted] for rows in (replicates, large)]
        for wanted in (True, False)
    )
    designs = by_design(*with_sera)
    drawn = "subset == 'all' and quantity in ('foi', 'vaccination_hazard')"
    tables = {
        "by_gamma": by_gamma(with_sera[0], with_sera[1], config["coverage"]),
        "without_serology": by_gamma(without[0], without[1], config["coverage"]),
        "by_design": designs.reset_index(),
        "truth": truth[truth["age"] < OLDEST_DRAWN].round(5),
        "posteriors": _posteriors(stored["estimates"], draws),
        "quantiles": _quantiles(draws, config["priors"]).round(4),
        "curves": _by_group(stored["curves"])
        .query(drawn)
        .drop(columns=["lower", "upper"])
        .round(5),
        "fitted": _fitted(_by_group(stored["fitted"])),
    }
    found = _replicate_evidence(tables["by_gamma"], designs) | _posterior_evidence(
        tables, _by_group(stored["models"]), draws, resolve_priors(config["priors"])[GAMMA]
    )
    found |= _evidence_without_serology(tables["without_serology"])
    numbers = {
        "headline": {
            "bias_as_drafted": designs.loc[AS_DRAFTED, "bias"],
            "bias_mended": designs.loc[MENDED, "bias"],
            "in_order_as_drafted": designs.loc[AS_DRAFTED, "in_order"],
        },
        "growth_rate": growth_rate,
        "flagged_fits": int((~_by_group(stored["models"])["converged"]).sum()),
        "settings": config,
    }
    return tables, numbers, {f"drc.simulation.{name}": item for name, item in found.items()}
