import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.integrate import quad

from analysis.studies.drc.findings import evidence
from analysis.studies.drc.provinces.tables import risk_without_factor

NAMES = ["A", "B", "C"]


def test_risk_without_the_factor_matches_the_integral_in_months():
    def rate(months):
        return 0.006 + 0.8 * (months / 42) ** (2.4 - 1) * np.exp(-((months / 42) ** 2.4))

    draws = {"foi_constant": 0.072, "foi_height": 0.8, "foi_shape": 2.4, "foi_scale": 3.5}
    assert risk_without_factor(draws) == pytest.approx(quad(rate, 0, 120)[0])
    assert risk_without_factor({"foi_constant": 0.072}) == pytest.approx(0.72)


def by_province(columns, entries):
    """Rows from {keys: one value a province}."""
    rows = [
        (name, *keys, value)
        for keys, values in entries.items()
        for name, value in zip(NAMES, values, strict=True)
    ]
    return pd.DataFrame(rows, columns=["province", *columns])


@pytest.fixture
def tables():
    ranked = {
        ("vaccine_effectiveness", "all"): (0.7, 0.2, 0.5),
        ("risk", "serology"): (1, 2, 3),
        ("risk", "vaccination_cases"): (1, 1.5, 2),
        ("risk", "all"): (1.05, 1.5, 4),
        ("risk_without_factor", "serology"): (1, 2, 3),
        ("risk_without_factor", "vaccination_cases"): (30, 20, 10),
    }
    curves = {
        ("all", "immunity", 1): (0.5, 0.5, 0.5),
        ("vaccination_cases", "immunity", 1): (0.6, 0.8, 0.4),
        ("all", "vaccination_hazard", 1): (2, 2, 0.2),
        ("all", "vaccination_hazard", 3): (0, 0, 0.3),
    }
    models = {(subset, 1.0): ["constant"] * 3 for subset in ("all", "vaccination_cases")}
    models["serology", 1.0] = ["constant", "constant", "weibull"]
    notes = {("vaccination_cases", "constant", "vaccine_effectiveness"): [""] * 3}
    rankings = by_province(["quantity", "subset", "estimate"], ranked)
    return {
        "rankings": rankings.assign(probability_lowest=0.5, estimate_error=0.001),
        "curves": by_province(["subset", "quantity", "age", "estimate"], curves).assign(
            estimate_error=0.001
        ),
        "bayes_factors": by_province(["subset", "log_bf_constant", "selected"], models).assign(
            selected_error=0
        ),
        "estimates": by_province(["subset", "model", "parameter", "note"], notes),
        "diagnostics": by_province(["subset", "flagged"], {("serology",): [False] * 3}),
    }


@pytest.fixture
def judge(root):
    criteria = yaml.safe_load((root / "params.yaml").read_text(encoding="utf-8"))["drc"]["criteria"]
    criteria["share_of_peak"] = 0.1
    return lambda tables: evidence(tables, {name.lower(): name for name in NAMES}, criteria)


def test_each_claim_is_read_from_the_tables(tables, judge):
    found = judge(tables)
    expected = {
        "selection.serology_all_constant": False,
        "selection.all.b": "constant",
        "immunity.lowered_by_serology": True,
        "immunity.raised_by_serology": "C",
        "immunity.most_lowered": "B",
        "gamma.lowest": "B",
        "gamma.prior_without_serology": False,
        "vaccination.peak_not_near_one_year": "C",
        "vaccination.still_rising_at_five": "C",
        "risk.raised_by_cases": False,
        "risk.ranking_changed_by_cases": False,
        "risk.unchanged_by_serology": True,
    }
    assert {name: found[f"drc.{name}"].value for name in expected} == expected
    assert found["drc.risk.raised_by_cases"].with_erratum
    assert found["drc.risk.ranking_changed_by_cases"].with_erratum


def test_only_the_claims_that_rest_on_a_flagged_fit_lose_their_value(tables, judge):
    tables["diagnostics"].loc[0, "flagged"] = True
    assert {claim for claim, found in judge(tables).items() if found.value is None} == {
        "drc.selection.serology_all_constant",
        "drc.risk.raised_by_cases",
        "drc.risk.ranking_changed_by_cases",
    }


def test_a_finding_that_monte_carlo_error_could_change_is_marked(tables, judge):
    assert judge(tables)["drc.gamma.lowest"].value_error == 0
    tables["rankings"].loc[2, "estimate"] = 0.2005  # half an error above the lowest
    assert judge(tables)["drc.gamma.lowest"].value_error == 1
