"""Table 1 and Figure 1's curves, the agreement of the samplers, and the claims of section 3."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.studies.evidence import Evidence
from analysis.studies.monte_carlo import close_call, with_errors
from analysis.studies.outputs import Outputs
from analysis.studies.poland.agreement import agreement
from analysis.studies.poland.quantiles import histogram, median_and_range

QUANTITIES = ("wasserstein", "order", "mean_difference", "sd_difference")
HALF_UNIT = 0.0005  # of Table 1's last digit
BIN = 10  # grid points in a bar of Algorithm 1's histogram
LEVEL = 0.05  # of the test of Table 1
NEGLIGIBLE = 0.1  # of a posterior standard deviation


def _with_orders(distances: pd.DataFrame) -> pd.DataFrame:
    logs = np.log2(distances[["cohorts", "wasserstein"]])
    steps = logs.groupby([distances["method"], distances["sample"]]).diff()
    return distances.assign(order=-steps["wasserstein"] / steps["cohorts"])


def table1(distances: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    """Each cell of Table 1 over the simulated samples, beside the printed value."""
    cells = _with_orders(distances)
    rows = [
        {"method": method, "quantity": quantity, "cohorts": cohorts}
        | median_and_range(own[quantity].to_numpy())
        for quantity in QUANTITIES
        for (method, cohorts), own in cells.dropna(subset=quantity).groupby(["method", "cohorts"])
    ]
    long = printed.melt("cohorts", var_name="quantity", value_name="printed")
    return pd.DataFrame(rows).merge(long, how="left")


def whole_table(ours: Array, printed: Array) -> dict[str, Any]:
    """Test a printed table, (cells,), against simulated ones, (samples, cells), all at once.

    One cell in twenty lies outside its central 95% by chance, and the cells move together. So p is
    the share of simulated tables that have at least as many cells outside as the printed one.
    """
    lower, upper = np.quantile(ours, [0.025, 0.975], axis=0)
    tables = np.vstack([printed, ours]).round(3)
    outside = ((tables < lower - HALF_UNIT) | (tables > upper + HALF_UNIT)).sum(axis=1)
    return {"outside": outside[0], "p": np.mean(outside >= outside[0])}


def _table1_test(distances: pd.DataFrame, printed: pd.DataFrame) -> dict[str, Any]:
    measured = _with_orders(distances).query("method == 'as_measured'")
    ours = measured.pivot(index="sample", columns="cohorts", values=list(QUANTITIES))
    theirs = printed.set_index("cohorts").unstack().reindex(ours.columns).dropna()
    tables = ours[theirs.index].to_numpy()[None]
    test = with_errors(lambda some: whole_table(some, theirs.to_numpy()), tables)
    return {"values": len(theirs), **test}


def _posterior_convergence(distances: pd.DataFrame) -> dict[str, Any]:
    exact = distances.query("method == 'exact'")
    wide = exact.pivot(index="sample", columns="cohorts", values="wasserstein")
    cohorts = wide.columns.to_series()
    return with_errors(lambda x: convergence(cohorts, np.median(x, axis=0)), wide.to_numpy()[None])


def convergence(cohorts: pd.Series, errors: pd.Series) -> dict[str, Any]:
    """The slope on logarithmic axes, and whether errors fall at least as 1 / cohorts."""
    scaled = (cohorts * errors).to_numpy()
    slope = -np.polyfit(np.log(cohorts), np.log(errors), 1)[0]
    return {"order": slope, "first_order": bool((scaled <= scaled[0]).all())}


def _likely(printed: float, ours: Any, what: str) -> Evidence:
    """Whether a value from the paper's one sample is within the central 95% of our samples."""
    return Evidence(
        bool(ours["lower"] <= printed <= ours["upper"]),
        f"Printed: {printed:g}. Ours, {what}: median {ours['estimate']:.2g}, "
        f"central 95% {ours['lower']:.2g} to {ours['upper']:.2g}.",
    )


def _table_claims(test: Any, cells: pd.DataFrame, printed: pd.DataFrame) -> dict[str, Evidence]:
    """The table's verdict. Each value's row repeats it, and notes how that value compares."""
    note = (
        f"Of its {test['values']} values, {test['outside']} lie outside the central 95% of ours. "
        f"At least as many do in {test['p']:.0%} of our own tables."
    )
    close = close_call(test["p"] - LEVEL, test["p_error"])
    whole = Evidence(bool(test["p"] >= LEVEL), note, value_error=close)
    found = {"poland.table1": whole}
    for (quantity, cohorts), value in printed.set_index("cohorts").unstack().dropna().items():
        key, own = ("as_measured", quantity, cohorts), Evidence(None)
        if key in cells.index:
            compared = _likely(value, cells.loc[key], "with the paper's Monte Carlo error")
            own = replace(whole, note=compared.note)
        found[f"poland.table1.{quantity}.{cohorts}"] = own
    return found


def _conclusions(cells: pd.DataFrame, numbers: Any) -> dict[str, Evidence]:
    exact, measured = (cells.loc[(x, "wasserstein"), "estimate"] for x in ("exact", "as_measured"))
    bias, noisy = cells.loc[("exact", "mean_difference")], measured > 2 * exact
    mean, sd = (numbers["posterior"][name]["estimate"] for name in ("mean", "sd"))
    spread = f"The posterior's standard deviation is {sd:.2f}, as a median over samples."
    found = dict.fromkeys(
        ["one_cohort_biased", "one_cohort_can_be_biased", "sixteen_suffice"], Evidence(None)
    )
    for name in ("posterior", "renewal"):
        rate = numbers["convergence"][name]
        note = f"The slope on logarithmic axes is {rate['order']:.1f}."
        found[name] = Evidence(rate["first_order"], note)
    found["near_truth"] = Evidence(
        abs(mean - np.pi) < sd, f"Its mean has a median of {mean:.1f}. {spread}"
    )
    found["accepts_a_tenth"] = _likely(
        numbers["settings"]["paper"]["accepted"],
        numbers["posterior"]["accepted"],
        "with no cohorts",
    )
    if 1 in bias.index:
        for name, key, what in (
            ("one_cohort_biased", "estimate", "The median bias"),
            ("one_cohort_can_be_biased", "upper", "The 97.5th percentile of the bias"),
        ):
            note = f"{what} is {bias[key][1]:.2f} ± {bias[f'{key}_error'][1]:.2f}. {spread}"
            found[name] = Evidence(bool(bias[key][1] > sd), note)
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
    numbers["table1"] = _table1_test(distances, printed)
    numbers["posterior"] = {name: median_and_range(x.to_numpy()) for name, x in posteriors.items()}
    numbers["convergence"] = {
        "posterior": _posterior_convergence(distances),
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
        "evidence.json": _table_claims(numbers["table1"], cells, printed)
        | _conclusions(cells, numbers),
    }
