"""Keep each set of sera's estimates, without its counts, and answer the claims of section 4."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr, ndtri

from analysis.arrays import Array
from analysis.fits.age_time.fit import CYCLE_BAYES_FACTOR
from analysis.fits.age_time.holdout import HOLDOUT_LEVEL
from analysis.fits.age_time.settings import Settings
from analysis.fits.engine.sampled import CURVE_DRAWS
from analysis.models.age_time import Force
from analysis.studies.monte_carlo import close_call, with_errors
from analysis.studies.outputs import Outputs
from analysis.studies.poland import marginals
from analysis.studies.poland.claims import EVIDENCE
from analysis.studies.poland.quantiles import median_and_range
from analysis.studies.poland.sources import VARIANTS, settings_of
from analysis.studies.poland.stand_in import true_values

TAIL = (1 - HOLDOUT_LEVEL) / 2


class SavedFit:
    """One fit, as the fitting stage left it."""

    def __init__(self, saved: Outputs, variant: str) -> None:
        self.saved, self.variant = saved, variant
        self.draws: dict[str, Array] = saved[f"{variant}_draws.npz"]
        self.models = self.table("models").dropna(axis="columns", how="all").set_index("model")
        self.estimates = {
            row["parameter"]: self._summary(row)
            for row in self.table("estimates").to_dict("records")
        }
        self.least_ess = min(row["ess"] for row in self.estimates.values())

    def table(self, name: str) -> pd.DataFrame:
        return self.saved[f"{self.variant}_{name}.csv"]

    def _summary(self, row: Any) -> dict[str, Any]:
        """The fit's own estimate and interval, with errors that allow for skew."""
        name, draws = row["parameter"], self.draws[f"{row['model']}/{row['parameter']}"]
        own = {key: row[key] for key in ("model", "estimate", "lower", "upper", "rhat", "ess")}
        turning = 0.0
        if name == "phase":
            # A circular mean wanders when the angles point every way, and its arc goes with it.
            turning = 1 / math.sqrt(row["ess"]) / abs(np.exp(1j * draws).mean())
            draws = (draws - row["estimate"] + math.pi) % math.tau
        errors = median_and_range(draws, row["ess"])
        if name != "cycle_years":
            errors["estimate_error"] = draws.std() / math.sqrt(row["ess"])
        errors = {key: math.hypot(x, turning) for key, x in errors.items() if "error" in key}
        return own | errors

    def numbers(self) -> dict[str, Any]:
        peaks = marginals.modes(self.draws["cycle/cycle_years"])
        found = {
            "estimates": self.estimates,
            # Lesser peaks come and go with the seed, so only the main one is a result.
            "modes": peaks.nlargest(1, "share").to_dict("records"),
            "sampler_modes": peaks.to_dict("records"),
            "converged": bool(self.models["converged"].all()),
            "rhat": max(row["rhat"] for row in self.estimates.values()),
            "ess": self.least_ess,
        }
        if "constant" in self.models.index:
            found["log_bf_cycle"] = -self.models.loc["cycle", "log_bf_constant"]
            found["log_bf_cycle_error"] = math.hypot(*self.models["log_evidence_error"])
            found["cycle_selected"] = bool(self.models.loc["cycle", "selected"])
            margin = found["log_bf_cycle"] - math.log(CYCLE_BAYES_FACTOR)
            found["cycle_selected_error"] = close_call(margin, found["log_bf_cycle_error"])
        return found


def _robust_sd(draws: Array) -> Array:
    """Half the central 68% of (draws, parameters). A level's plain SD swings with its long tail."""
    low, high = np.quantile(draws, ndtr([-1, 1]), axis=0)
    return (high - low) / 2


def _largest_shift(run: SavedFit, full: SavedFit, names: list[str]) -> tuple[float, float]:
    """Of the posterior means, in the full fit's robust SDs, and its Monte Carlo error."""

    def shift(moved: Array, kept: Array) -> dict[str, float]:
        gaps = np.abs(moved.mean(axis=0) - kept.mean(axis=0))
        return {"shift": np.max(gaps / _robust_sd(kept))}

    draws = [np.stack([fit.draws[f"cycle/{x}"] for x in names], axis=-1) for fit in (run, full)]
    found = with_errors(shift, *draws)
    # Resampling misses the tail that a run seldom visits, for which the quantiles' errors allow.
    by_ess = max(
        math.hypot(*(fit.estimates[x]["estimate_error"] for fit in (run, full))) / sd
        for x, sd in zip(names, _robust_sd(np.concatenate(draws[1])), strict=True)
    )
    return found["shift"], max(found["shift_error"], by_ess)


def _outside(held: pd.DataFrame, ess: float) -> dict[str, float]:
    """How many rows miss their interval. Those near an end could fall either way in another run."""
    chance = ndtr((TAIL - held["tail_probability"]) / math.sqrt(TAIL * (1 - TAIL) / ess))
    below = held["observed"] < held["predicted_lower_90"]
    error = math.sqrt((chance * (1 - chance)).sum())
    return {
        "points": len(held),
        "outside": held["outside"].sum(),
        "outside_error": error,
        "below": below.sum(),
        "below_error": error,
    }


def _prediction(held: pd.DataFrame, ess: float) -> pd.DataFrame:
    """Figure 5's bands. An end of a predictive interval moves by one person at a time."""
    ends = ["predicted_lower_90", "predicted_upper_90"]
    bands = held[
        ["model", "survey_year", "age_min", "age_max", "fitted", "lower_90", "upper_90", *ends]
    ]
    errors = {f"{end}_error": 0.25 / held["n"].min() for end in ends}
    # Errors as for a normal distribution with the longer of the interval's two arms.
    arm = np.maximum(held["upper_90"] - held["fitted"], held["fitted"] - held["lower_90"])
    z = -ndtri(TAIL)
    errors["fitted_error"] = arm / z * math.sqrt(1 / ess + 1 / CURVE_DRAWS)
    density = math.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)
    of_quantile = errors["fitted_error"] * math.sqrt(TAIL * (1 - TAIL)) / density
    return bands.assign(**errors, lower_90_error=of_quantile, upper_90_error=of_quantile)


def _over_time(run: SavedFit, settings: Settings, design: Any) -> pd.DataFrame:
    """The youngest group's force of infection, back to when the oldest tested were in it."""
    first, breaks = design["first_year"], np.array(settings.breaks)
    years = np.arange(first - math.ceil(np.ptp(breaks)), design["last_year"] + 1.1, 0.25)
    levels = np.column_stack([run.draws[f"cycle/level{x}"].ravel() for x in settings.groups])
    wave = (run.draws[f"cycle/{x}"].ravel() for x in ("angular_frequency", "phase", "baseline"))
    rates = Force(breaks, levels, *wave).rate(years - first, np.full_like(years, breaks[1]))
    rows = pd.DataFrame([median_and_range(rate, run.least_ess) for rate in rates.T])
    return rows.assign(year=years, age_min=breaks[0], age_max=breaks[1])


def _densities(runs: Mapping[str, SavedFit], names: list[str], settings: Settings) -> pd.DataFrame:
    prior, parts = marginals.prior_draws(settings), []
    for name in names:
        curves = {"prior": (prior[name], float(marginals.PRIOR_DRAWS))}
        for variant, run in runs.items():
            curves[variant] = run.draws[f"cycle/{name}"], run.estimates[name]["ess"]
        if name.startswith("mean_foi"):
            foi, full = name.removeprefix("mean_"), runs["full"]
            curves["constant"] = full.draws[f"constant/{foi}"], full.estimates[foi]["ess"]
        parts += [marginals.density(curve, name, *x, prior[name]) for curve, x in curves.items()]
    return pd.concat(parts)


def summarise(saved: Outputs, name: str, truth: Any) -> Outputs:
    """``truth`` holds the parameters behind a stand-in, and is None for real sera."""
    numbers, runs = saved["facts.json"], {key: SavedFit(saved, key) for key in VARIANTS}
    settings, full = settings_of(numbers["settings"]), runs["full"]
    levels, means = ([f"{x}{group}" for group in settings.groups] for x in ("level", "mean_foi"))
    held = runs["holdout"].table("holdout")
    numbers["groups"] = settings.groups
    numbers["fits"] = {variant: run.numbers() for variant, run in runs.items()}
    for variant in ("holdout", "as_printed"):
        for key, names in (("level_shift", levels), ("mean_foi_shift", means)):
            shift, error = _largest_shift(runs[variant], full, names)
            numbers["fits"][variant] |= {key: shift, f"{key}_error": error}
    numbers["prediction"] = {
        model: _outside(rows, runs["holdout"].least_ess) for model, rows in held.groupby("model")
    }
    if truth:
        numbers["truth"] = true_values(truth)
    cycle, predicted = full.estimates["cycle_years"], numbers["prediction"]["cycle"]
    headline = {"cycle_years": cycle["estimate"], "cycle_years_error": cycle["estimate_error"]}
    headline |= {key: predicted[key] for key in ("outside", "outside_error")}

    sampled = [*levels, "cycle_years", "phase", "baseline"]
    chains = {key: full.draws[f"cycle/{key}"] for key in sampled}
    estimates = [
        {"fit": variant, "parameter": parameter, **row}
        for variant, run in runs.items()
        for parameter, row in run.estimates.items()
    ]
    return {
        "estimates.csv": pd.DataFrame(estimates),
        "densities.csv": _densities(runs, [*sampled, *means], settings),
        "traces.csv": marginals.traces(chains),
        "autocorrelations.csv": marginals.autocorrelations(chains),
        "foi_over_time.csv": _over_time(full, settings, numbers["design"]).round(5),
        "prediction.csv": _prediction(held, runs["holdout"].least_ess),
        "numbers.json": {"headline": headline, **numbers},
        "evidence.json": EVIDENCE[name](numbers),
    }
