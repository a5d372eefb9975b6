"""The thesis's own numbers, from the transcribed tables."""

import contextlib
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import yaml

from analysis.fits.coverage import search
from analysis.fits.coverage.fit import fit, fit_model
from analysis.fits.coverage.settings import Settings
from analysis.stages.files import params
from analysis.studies.belgium import claims, conclusions, errors, tables
from analysis.studies.belgium.bootstrap import replicate
from analysis.studies.belgium.bootstrap_summary import least_covered, summary
from analysis.studies.belgium.study import CONTROL, PAIRED, Study, printed
from analysis.studies.ledger.claims import expand
from analysis.studies.ledger.verdicts import judge


@pytest.fixture(scope="module", autouse=True)
def in_checkout(root):
    with contextlib.chdir(root):
        yield


@pytest.fixture(scope="module")
def study(in_checkout):
    """With one start a fit, to be quick. The wide search has tests of its own."""
    readings = vars(Study.from_params(params("belgium")))
    return Study(**{name: replace(each, single_start=True) for name, each in readings.items()})


@pytest.fixture(scope="module")
def published(root):
    entries = yaml.safe_load((root / "manuscript/claims.yaml").read_text(encoding="utf-8"))
    ours = [entry for entry in entries if entry.get("part") == "belgium"]
    return {claim.id: claim for entry in ours for claim in expand(entry)}


def test_table3_comes_out_as_printed(study):
    for row in printed("table3").to_dict("records"):
        found = study.as_published.criteria(f"{row['model']}_{row['survey_year']}")
        assert found == pytest.approx({key: row[key] for key in found}, abs=0.03)


def test_bic_with_the_number_of_sera_prefers_simpler_models(study):
    for year, model, bic in ((2002, "linear", 2910.22), (2006, "constant", 3405.30)):
        assert study.corrected.selected("bic", year) == model
        assert study.corrected.criteria(f"{model}_{year}")["bic"] == pytest.approx(bic, abs=0.01)


@pytest.mark.parametrize(
    ("reading", "name", "expected"),
    [
        ("corrected", "waning_free", 5431.223),
        ("as_published", "waning_free", 5452.780),
        ("corrected", "waning_fixed", 5717.469),
        ("as_published", "waning_fixed", 6018.695),
    ],
)
def test_waning_optima(study, reading, name, expected):
    found = getattr(study, reading).criteria(name)["minus2_loglik"]
    assert found == pytest.approx(expected, abs=0.005)


def test_the_default_fit_finds_the_better_optima_and_warns_of_a_close_one(study):
    spline = fit(study.corrected.data("rcs3_2002"), Settings("rcs3"), 0)
    assert spline.models["minus2_loglik"].item() == pytest.approx(2702.237, abs=0.005)
    saturated = fit(study.corrected.data("saturated_2006"), Settings("saturated"), 0)
    assert saturated.models["minus2_loglik"].item() == pytest.approx(3157.063, abs=0.005)
    assert any("nearly as good: its -2 log L is 0.09" in text for text in saturated.warnings)


def test_the_better_spline_optimum_does_not_rest_on_a_lucky_start(study, monkeypatch):
    monkeypatch.setattr(search, "STARTS", 0)
    monkeypatch.setattr(search, "MORE_STARTS", 0)
    found = fit_model(study.corrected.fit("rcs3_2002").likelihood, 0)
    assert 2 * found.best.value == pytest.approx(2702.237, abs=0.005)


def test_seeds_agree_where_several_cohorts_have_two_optima(study):
    likelihood = study.corrected.fit(PAIRED).likelihood
    found = [fit_model(likelihood, seed).best.value for seed in range(3)]
    assert np.ptp(found) < 1e-5
    assert found[0] < study.corrected.fit(PAIRED).best.value - 0.1


def test_only_the_declared_corrections_explain_the_printed_numbers(study):
    rows = errors.table1_candidates(study.as_printed)
    assert rows.query("largest_loglik_gap < 0.05")["birth_cohort"].tolist() == [2001]
    pairs = errors.exchange_candidates(study.corrected)
    assert pairs.query("coverage_gap < 0.01")["exchanged"].tolist() == ["states +-- and -++"]


def test_the_2006_column_is_a_fit_stuck_on_two_boundaries(study):
    found = errors.stuck_fit(study, PAIRED)
    assert found["minus2_loglik"] == pytest.approx(2657.40, abs=0.01)
    assert found["free_estimates"] + len(found["held"]) == 75
    assert round(found["largest_gap"], 6) <= 0.005
    assert found["released_minus2_loglik"] == pytest.approx(2633.46, abs=0.01)


def test_the_printed_spike_of_mumps_exposure_brings_mumps_waning(study):
    found = errors.stuck_fit(study, "waning_free")
    assert found["waning"]["mumps"] == pytest.approx(0.0058, abs=0.00005)
    assert (found["coverages_within_margin"], found["cohorts"]) == (14, 18)
    assert study.as_published.by_cohort("waning_free", "waning", "mumps").item() == 0


def test_appendix3(study):
    found = tables.appendix3(study.corrected).groupby("characteristic")["chi_square"].first()
    expected = {"gender": 1.59, "region": 19.86, "birth_cohort": 112.82}
    assert found.to_dict() == pytest.approx(expected, abs=0.005)


def test_the_exchange_explains_the_lower_coverage_of_young_cohorts(study):
    assert conclusions.waning_lowers_younger(study.as_published)
    assert not conclusions.waning_lowers_younger(study.corrected)


def test_the_control_is_the_waning_fit_to_the_same_sera_with_no_waning(study):
    free, control = (study.corrected.fit(name) for name in ("waning_free", CONTROL))
    assert control.people == free.people
    assert study.corrected.by_cohort(CONTROL, "waning", "measles").item() == 0
    assert control.best.value > free.best.value


def test_every_claim_has_evidence_and_the_errors_show(study, published):
    evidence = claims.evidence(study)
    assert evidence.keys() == published.keys()
    expected = {
        "table3.linear_2006.minus2_loglik": "reproduced",
        "table1.total.pnp": "reproduced-with-erratum",
        "table3.linear_2006.bic": "reproduced-with-erratum",
        "is_maximum.waning_fixed": "reproduced-with-erratum",
        "is_maximum.waning_free": "differs",
        f"is_maximum.{PAIRED}": "reproduced-with-erratum",
        "appendix1.waning_fixed.2001.mumps": "not-checkable",
    }
    for name, verdict in expected.items():
        key = f"belgium.{name}"
        assert judge(published[key], evidence[key], "published")[0] == verdict, name


def test_the_ledger_and_the_transcribed_tables_agree(published):
    for row in printed("appendix1").to_dict("records"):
        for column in ("coverage", "measles", "mumps", "rubella"):
            claim = published[f"belgium.appendix1.{row['fit']}.{row['birth_cohort']}.{column}"]
            assert float(claim.published) == row[column]


def test_a_bootstrap_replicate_is_a_repeatable_new_survey(study):
    reading, name = study.corrected, "constant_2006"
    task = reading.data(name), reading.options(name), reading.fit(name).values, 2
    first, again, other = (replicate(*task, seed)[1] for seed in (1, 1, 2))
    pd.testing.assert_frame_equal(first, again)
    assert len(first) == 18 + 3 + 2
    assert (first["estimate"] != other["estimate"]).all()
    # The command's intervals contain the plain ones, which are Wald's where it needs no profile.
    assert first["truth"].between(first["lower"], first["upper"])[first["plain_covers"] == 1].all()
    assert (first["plain_covers"] == first["wald_covers"])[first["profile"] == 0].all()


def test_bootstrap_summary_counts_hits_and_misses():
    intervals = pd.DataFrame(
        {
            "replicate": [0, 0, 1, 1],
            "parameter": ["waning[measles]", "waning[mumps]"] * 2,
            "truth": [0.1, 0.0, 0.1, 0.0],
            "estimate": [0.1, 0.0, 0.3, 0.0],
            "lower": [0.05, 0.0, 0.2, 0.0],
            "upper": [0.2, 0.1, 0.4, 0.1],
            "profile": [0, 1, 0, 1],
            "plain_covers": [1, 0, 0, 0],
            "wald_covers": [1, np.nan, 0, np.nan],
        }
    )
    (row,) = summary(intervals)
    assert (row["covered"], row["covered_error"], row["wald_covered"]) == (0.75, 0.25, 0.25)
    sampled = intervals[2:3].assign(parameter="exposure[1990]")  # missed in its only survey
    raw = {"fit.csv": pd.concat([intervals, sampled]), "fit_checks.csv": range(2)}
    worst = least_covered(raw, ["fit"])
    assert (worst["parameter"], worst["covered"], worst["among"]) == ("waning[measles]", 0.5, 2)
    plain = least_covered(raw, ["fit"], plain=True)
    assert (row["plain_covered"], plain["parameter"], plain["covered"]) == (
        0.25,
        "waning[mumps]",
        0,
    )
