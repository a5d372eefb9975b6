"""Tests of what the draft says of the provinces. On the stand-in they only check the code."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.competing.model import GAMMA
from analysis.fits.posterior import REPEATS_PRIOR
from analysis.inference.prior_influence import repeats_prior
from analysis.inference.priors import Prior
from analysis.studies.drc.monte_carlo import REDRAWS, redrawn
from analysis.studies.drc.runs import RUNS
from analysis.studies.evidence import Evidence
from analysis.studies.monte_carlo import with_errors

SERA_AGES = np.linspace(0.5, 5, 55)  # over which fits with and without serology are compared
NOT_FITTED = Evidence(None, "A fit that this needs failed or did not converge.")
SLIP = "risk_without_factor"  # the quantity that repeats this error:
FACTOR = (
    "the factor shape / scale is left out of Weibull rates, as in the authors' Code/Figures.ipynb "
    "(cells 7, 16, 17 and 19, counting from 0)"
)

Tables = Mapping[str, pd.DataFrame]
Criteria = Mapping[str, Any]


def by_subset(ranked: pd.DataFrame, quantity: str) -> pd.DataFrame:
    """Estimates: a row for each province and a column for each run, NaN where it failed."""
    rows = ranked[ranked["quantity"] == quantity]
    return rows.pivot(index="province", columns="subset", values="estimate").reindex(columns=RUNS)


def in_most(holds: pd.Series) -> Evidence:
    """Whether something holds in most provinces."""
    return Evidence(bool(holds.mean() > 0.5), f"In {holds.sum()} of {len(holds)} provinces.")


def all_repeat_prior(draws: Sequence[Array], prior: Prior, note: str) -> Evidence:
    """Whether each of several posteriors, (draws,), only repeats ``prior``."""
    found = with_errors(
        lambda *each: {"all": all(repeats_prior(x, prior) for x in each)},
        *(x.reshape(1, -1) for x in draws),
    )
    return Evidence(found["all"], note, value_error=found["all_error"])


def _curve(tables: Tables, subset: str, quantity: str) -> Iterator[tuple[str, pd.DataFrame]]:
    rows = tables["curves"]
    return iter(
        rows[(rows["subset"] == subset) & (rows["quantity"] == quantity)].groupby("province")
    )


def _immunity_gaps(tables: Tables) -> pd.Series:
    """By province, how far serology lowers mean immunity at the ages of the sera."""
    without, with_sera = (
        pd.Series(
            {
                province: np.interp(SERA_AGES, rows["age"], rows["estimate"]).mean()
                for province, rows in _curve(tables, subset, "immunity")
            }
        )
        for subset in ("vaccination_cases", "all")
    )
    return without - with_sera


def _serology_lowers_immunity(tables: Tables, _: Criteria) -> Evidence:
    return in_most(_immunity_gaps(tables) > 0)


def _raised_by_serology(tables: Tables, _: Criteria) -> Evidence:
    gaps = _immunity_gaps(tables)
    raised = ", ".join(f"{name} by {-100 * gap:.1f}" for name, gap in gaps[gaps < 0].items())
    note = f"In percentage points, it raises {raised}." if raised else ""
    return Evidence(", ".join(gaps.index[gaps < 0]) or "none", note)


def _most_lowered(tables: Tables, _: Criteria) -> Evidence:
    gaps = _immunity_gaps(tables)
    return Evidence(gaps.idxmax(), f"By {100 * gaps.max():.0f} percentage points.")


def _lowest_gamma(tables: Tables, _: Criteria) -> Evidence:
    rows = tables["rankings"].query(f"subset == 'all' and quantity == '{GAMMA}'")
    lowest = rows.loc[rows["estimate"].idxmin()]
    return Evidence(lowest["province"], f"With probability {lowest['probability_lowest']:.2f}.")


def _gamma_stays_at_prior(tables: Tables, _: Criteria) -> Evidence:
    selected = tables["bayes_factors"].rename(columns={"selected": "model"})
    rows = tables["estimates"].merge(selected[["province", "subset", "model"]])
    notes = rows.query(f"subset == 'vaccination_cases' and parameter == '{GAMMA}'")["note"]
    repeats = notes == REPEATS_PRIOR
    # A province near the limit can gain or lose the note in another run.
    return replace(in_most(repeats), value_error=int(abs(repeats.sum() - len(repeats) / 2) < 2))


def _late_vaccination(tables: Tables, criteria: Criteria) -> Evidence:
    early, late = criteria["near_one_year"]
    peaks = {
        province: rows["age"][rows["estimate"].idxmax()]
        for province, rows in _curve(tables, "all", "vaccination_hazard")
    }
    others = [province for province, age in peaks.items() if not early <= age <= late]
    note = f"The peaks lie at ages {min(peaks.values()):.1f} to {max(peaks.values()):.1f}."
    return Evidence(", ".join(others) or "none", note)


def _still_vaccinating(tables: Tables, criteria: Criteria) -> Evidence:
    shares = pd.Series(
        {
            province: rows["estimate"].iloc[-1] / rows["estimate"].max()
            for province, rows in _curve(tables, "all", "vaccination_hazard")
        }
    )
    others = shares.index[shares > criteria["share_of_peak"]]
    largest = ", ".join(f"{share:.0%} in {name}" for name, share in shares.nlargest(2).items())
    return Evidence(", ".join(others) or "none", f"The largest shares are {largest}.")


def _serology_selects_constant(tables: Tables, _: Criteria) -> Evidence:
    constant = tables["bayes_factors"].query("subset == 'serology'")["selected"] == "constant"
    return Evidence(bool(constant.all()), f"In {constant.sum()} of {len(constant)}.")


def risk_ratios(ranked: pd.DataFrame, quantity: str) -> pd.Series:
    """By province, risk from vaccination and cases over risk from serology alone."""
    risks = by_subset(ranked, quantity)
    return risks["vaccination_cases"] / risks["serology"]


def _cases_raise_risk(tables: Tables, criteria: Criteria) -> Evidence:
    right, inflated = (
        int((risk_ratios(tables["rankings"], name) >= criteria["drastic_ratio"]).sum())
        for name in ("risk", SLIP)
    )
    holds, many = right >= criteria["many_provinces"], criteria["many_provinces"]
    note = (
        f"Risk is multiplied by {criteria['drastic_ratio']} or more in {right} of the provinces, "
        f"and in {inflated} without the factor shape / scale."
    )
    return Evidence(holds, note, FACTOR, inflated >= many, holds)


def _cases_change_ranking(tables: Tables, criteria: Criteria) -> Evidence:
    right, inflated = (
        by_subset(tables["rankings"], name).corr("spearman").loc["serology", "vaccination_cases"]
        for name in ("risk", SLIP)
    )
    holds, limit = bool(right < criteria["rank_correlation"]), criteria["rank_correlation"]
    note = f"Rank correlation {right:.2f}, and {inflated:.2f} without the factor shape / scale."
    return Evidence(holds, note, FACTOR, bool(inflated < limit), holds)


def _serology_leaves_risk(tables: Tables, criteria: Criteria) -> Evidence:
    risks = by_subset(tables["rankings"], "risk")
    change = (risks["all"] / risks["vaccination_cases"] - 1).abs().median()
    return Evidence(bool(change < criteria["minimal_change"]), f"Median change {change:.0%}.")


WITH_AND_WITHOUT = ("all", "vaccination_cases")
# Each claim about all provinces: the subsets that it needs, and its test. The first ones need only
# the tables `curves` and `rankings`, which the authors' chains give too.
ON_ESTIMATES = {
    "immunity.lowered_by_serology": (WITH_AND_WITHOUT, _serology_lowers_immunity),
    "immunity.raised_by_serology": (WITH_AND_WITHOUT, _raised_by_serology),
    "immunity.most_lowered": (WITH_AND_WITHOUT, _most_lowered),
    "gamma.lowest": (("all",), _lowest_gamma),
    "vaccination.peak_not_near_one_year": (("all",), _late_vaccination),
    "vaccination.still_rising_at_five": (("all",), _still_vaccinating),
    "risk.raised_by_cases": (("serology", "vaccination_cases"), _cases_raise_risk),
    "risk.ranking_changed_by_cases": (("serology", "vaccination_cases"), _cases_change_ranking),
    "risk.unchanged_by_serology": (WITH_AND_WITHOUT, _serology_leaves_risk),
}
TESTS = ON_ESTIMATES | {
    "selection.serology_all_constant": (("serology",), _serology_selects_constant),
    "gamma.prior_without_serology": (("vaccination_cases",), _gamma_stays_at_prior),
}


def evidence(
    tables: Tables, provinces: Mapping[str, str], criteria: Criteria
) -> dict[str, Evidence]:
    """A claim that rests on a flagged fit gets no value, and one that a rerun may flip says so."""
    flagged = tables["diagnostics"].query("flagged")
    doubtful = set(zip(flagged["province"], flagged["subset"], strict=True))
    rng, keys = np.random.default_rng(0), ["quantity", "province", "subset"]
    reruns = [
        {**tables, **{name: redrawn(tables[name], keys, rng) for name in ("rankings", "curves")}}
        for _ in range(REDRAWS)
    ]
    found = dict.fromkeys((f"drc.{name}" for name in TESTS), NOT_FITTED)
    for name, (needs, test) in TESTS.items():
        if not flagged["subset"].isin(needs).any():
            item = test(tables, criteria)
            flips = any(test(rerun, criteria).value != item.value for rerun in reruns)
            found[f"drc.{name}"] = replace(item, value_error=item.value_error or int(flips))
    factors = tables["bayes_factors"].set_index(["province", "subset"])
    for subset in WITH_AND_WITHOUT:
        for key, province in provinces.items():
            claim = f"drc.selection.{subset}.{key}"
            if (province, subset) in doubtful:
                found[claim] = NOT_FITTED
            else:
                row = factors.loc[province, subset]
                found[claim] = Evidence(
                    row["selected"],
                    f"Log BF {row['log_bf_constant']:.1f}.",
                    value_error=row["selected_error"],
                )
    return found
