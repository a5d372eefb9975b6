"""Table 1 and Figure 1's curves, the agreement of the samplers, and the claims of section 3."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.studies.evidence import Evidence
from analysis.studies.outputs import Outputs
from analysis.studies.poland.quantiles import histogram, median_and_range

QUANTITIES = ("wasserstein", "order", "mean_difference", "sd_difference")
HALF_UNIT = 0.0005  # of Table 1's last digit
BIN = 10  # grid points in a bar of Algorithm 1's histogram
NEGLIGIBLE = 0.1  # of a posterior standard deviation


def table1(distances: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """Each cell of Table 1 over the simulated samples, beside the printed value."""
    logs = np.log2(distances[["cohorts", "wasserstein"]])
    steps = logs.groupby([distances["method"], distances["sample"]]).diff()
    cells = distances.assign(order=-steps["wasserstein"] / steps["cohorts"])
    rows = [
        {"method": method, "quantity": quantity, "cohorts": cohorts}
        | median_and_range(own[quantity].to_numpy())
        for quantity in QUANTITIES
        for (method, cohorts), own in cells.dropna(subset=quantity).groupby(["method", "cohorts"])
    ]
    long = printed.melt("cohorts", var_name="quantity", value_name="printed")
    return pd.DataFrame(rows).merge(long, how="left")


def convergence(cohorts: pd.Series, errors: pd.Series) -> dict[str, Any]:
    """The slope on logarithmic axes, and whether errors fall at least as 1 / cohorts."""
    scaled = (cohorts * errors).to_numpy()
    slope = -np.polyfit(np.log(cohorts), np.log(errors), 1)[0]
    return {"order": slope, "first_order": bool((scaled <= scaled[0]).all())}


def agreement(means: pd.DataFrame) -> dict[str, Any]:
    """How far each sampler's means lie from those by quadrature, in Monte Carlo errors."""
    runs = {method: rows.set_index("parameter") for method, rows in means.groupby("method")}
    exact = runs.pop("quadrature")
    return {
        method: {
            "largest_gap": (
                (rows["mean"] - exact["mean"]) / np.hypot(rows["mean_error"], exact["mean_error"])
            )
            .abs()
            .max(),
            "largest_gap_error": 1,  # its unit is the error
            "rhat": rows["rhat"].max(),
            "ess": rows["ess"].min(),
            "converged": bool(rows["converged"].all() and exact["converged"].all()),
        }
        for method, rows in runs.items()
    }


def _likely(printed: float, ours: Any, what: str, margin: float = 0) -> Evidence:
    """Whether a value from the paper's one sample is within the central 95% of our samples."""
    return Evidence(
        bool(ours["lower"] - margin <= printed <= ours["upper"] + margin),
        f"Printed: {printed:g}. Ours, {what}: median {ours['estimate']:.3g}, "
        f"central 95% {ours['lower']:.2g} to {ours['upper']:.2g}.",
    )


def _table_claims(cells: pd.DataFrame, printed: pd.DataFrame) -> dict[str, Evidence]:
    found = {}
    for quantity in QUANTITIES:
        for cohorts, value in printed.set_index("cohorts")[quantity].dropna().items():
            key = ("as_measured", quantity, cohorts)
            found[f"poland.table1.{quantity}.{cohorts}"] = (
                _likely(value, cells.loc[key], "with the paper's Monte Carlo error", HALF_UNIT)
                if key in cells.index
                else Evidence(None)
            )
    return found


def _conclusions(cells: pd.DataFrame, numbers: Any) -> dict[str, Evidence]:
    exact, measured = (cells.loc[(x, "wasserstein"), "estimate"] for x in ("exact", "as_measured"))
    bias, noisy = cells.loc[("exact", "mean_difference")], measured > 2 * exact
    mean, sd = (numbers["posterior"][name]["estimate"] for name in ("mean", "sd"))
    spread = f"The posterior's standard deviation is {sd:.2f}. Both are medians over samples."
    found = dict.fromkeys(["one_cohort_biased", "sixteen_suffice"], Evidence(None))
    for name in ("posterior", "renewal"):
        rate = numbers["convergence"][name]
        note = f"The slope on logarithmic axes is {rate['order']:.2f}."
        found[name] = Evidence(rate["first_order"], note)
    found["near_truth"] = Evidence(abs(mean - np.pi) < sd, f"Its mean is {mean:.2f}. {spread}")
    found["accepts_a_tenth"] = _likely(
        numbers["settings"]["paper"]["accepted"],
        numbers["posterior"]["accepted"],
        "with no cohorts",
    )
    if 1 in bias.index:
        note = (
            f"The bias reaches {bias['upper'][1]:.2f}, with median {bias['estimate'][1]:.2f}, "
            f"so the verdict rests on reading 'may' as 'in some samples'. {spread}"
        )
        found["one_cohort_biased"] = Evidence(bool(bias["upper"][1] > sd), note)
    if 16 in exact.index:
        note = f"The Wasserstein distance is {exact[16]:.2g}. {spread}"
        found["sixteen_suffice"] = Evidence(bool(exact[16] < NEGLIGIBLE * sd), note)
    note = f"It more than doubles the distance from {noisy.idxmax()} cohorts on."
    found["noise_dominates_finest"] = Evidence(bool(noisy.iloc[-1]), note if noisy.any() else "")
    return {f"poland.toy.{name}": answer for name, answer in found.items()}


def summarise(toy: Outputs, compared: Outputs, printed: pd.DataFrame) -> Outputs:
    """From the toy study, the comparison of samplers, and Table 1 as printed."""
    distances, densities, posteriors, errors = (
        toy[f"{name}.csv"] for name in ("distances", "densities", "posteriors", "cell_errors")
    )
    numbers, means = toy["facts.json"], compared["means.csv"]
    table = table1(distances, printed)
    medians = table.query("method == 'exact' and quantity == 'wasserstein'")
    numbers["posterior"] = {name: median_and_range(x.to_numpy()) for name, x in posteriors.items()}
    numbers["convergence"] = {
        "posterior": convergence(medians["cohorts"], medians["estimate"]),
        **{name: convergence(errors["cohorts"], errors[name]) for name in errors.columns[1:]},
    }
    numbers["agreement"] = compared["settings.json"] | {"runs": agreement(means)}
    headline = {"order_of_convergence": numbers["convergence"]["posterior"]["order"]}

    width = 2 * densities["frequency"][0]
    walked = (width * densities.pop("metropolis")).groupby(densities.index // BIN).sum().to_numpy()
    edges = np.minimum(BIN * np.arange(len(walked) + 1), len(densities)) * width
    bars = {"low": edges[:-1], "high": edges[1:]}
    bars |= histogram(walked, edges, numbers["metropolis"]["ess"])
    cells = table.set_index(["method", "quantity", "cohorts"]).sort_index()
    return {
        "table1.csv": table,
        "densities.csv": densities.round(4),
        "metropolis.csv": pd.DataFrame(bars),
        "cell_errors.csv": errors,
        "agreement.csv": means,
        "numbers.json": {"headline": headline, **numbers},
        "evidence.json": _table_claims(cells, printed) | _conclusions(cells, numbers),
    }
