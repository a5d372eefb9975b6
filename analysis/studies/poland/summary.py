"""Keep each set of sera's estimates, without its counts, and answer the claims of section 4."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from analysis.arrays import Array
from analysis.fits.age_time.holdout import HOLDOUT_LEVEL
from analysis.fits.age_time.settings import Settings
from analysis.models.age_time import Force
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

    def sd(self, name: str) -> float:
        return float(self.draws[f"cycle/{name}"].std())

    def numbers(self) -> dict[str, Any]:
        found = {
            "estimates": self.estimates,
            "modes": marginals.modes(self.draws["cycle/cycle_years"]).to_dict("records"),
            "converged": bool(self.models["converged"].all()),
            "rhat": max(row["rhat"] for row in self.estimates.values()),
            "ess": self.least_ess,
        }
        if "constant" in self.models.index:
            found["log_bf_cycle"] = -self.models.loc["cycle", "log_bf_constant"]
            found["log_bf_cycle_error"] = math.hypot(*self.models["log_evidence_error"])
            found["cycle_selected"] = bool(self.models.loc["cycle", "selected"])
        return found


def _largest_shift(run: SavedFit, full: SavedFit, names: list[str]) -> float:
    """Of the posterior means, in the full fit's standard deviations."""
    gaps = [abs(run.estimates[x]["estimate"] - full.estimates[x]["estimate"]) for x in names]
    return max(gap / full.sd(name) for gap, name in zip(gaps, names, strict=True))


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


def _prediction(held: pd.DataFrame) -> pd.DataFrame:
    """Figure 5's bands. An end of a predictive interval moves by one person at a time."""
    ends = ["predicted_lower_90", "predicted_upper_90"]
    bands = held[
        ["model", "survey_year", "age_min", "age_max", "fitted", "lower_90", "upper_90", *ends]
    ]
    return bands.assign(**{f"{end}_error": 0.25 / held["n"].min() for end in ends})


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
            error = math.hypot(runs[variant].least_ess ** -0.5, full.least_ess**-0.5)
            shift = _largest_shift(runs[variant], full, names)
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
        "prediction.csv": _prediction(held),
        "numbers.json": {"headline": headline, **numbers},
        "evidence.json": EVIDENCE[name](numbers),
    }
