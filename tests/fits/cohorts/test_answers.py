"""Everything after the sampler, which is replaced by draws about known values."""

import numpy as np
import pandas as pd
import pytest

from analysis import InputError, fit_cohorts
from analysis.cli.main import main
from analysis.fits.cohorts import fit
from analysis.fits.cohorts.places import MOST_POOLED
from analysis.fits.examples import write_example
from analysis.inference.diagnostics import assess
from analysis.models.birth_cohorts import Campaign
from tests.fits.cohorts.country import CAMPAIGNS, NATION, line_list

pytest.importorskip("numpyro")
SERA = line_list(NATION, np.random.default_rng(0), 1400)
KNOWN = ("vaccine_effectiveness", "waning", "campaign_reach", "foi")
TRUE = {name: getattr(NATION, name) for name in KNOWN} | {"routine_shift": 0, "walk_sd": 0}
POPULATION = pd.DataFrame({"age": ["0-4", "5-14", "15+"], "population": [5000, 10_000, 20_000]})


@pytest.fixture(autouse=True)
def _no_sampling(monkeypatch):
    def near_the_middle(density, starts, seed, limits, tuning):
        points = np.random.default_rng(seed).normal(0, 1e-3, (4, 1, 500, starts.shape[1]))
        return assess(density, points, limits, "nuts", 1)

    monkeypatch.setattr(fit, "sample_nuts", near_the_middle)


def run(sera=SERA, campaigns=CAMPAIGNS, cohort_sd=0, **options):
    options = {"fix": TRUE | {"cohort_sd": cohort_sd}, "quiet": True} | options
    return fit_cohorts(sera, NATION.routine(), campaigns, **options)


def plan(date="2022", ages="5-9 Y", **more):
    return pd.DataFrame([{"plan": "A", "date": date, "ages": ages, "coverage": 0.9, **more}])


@pytest.mark.parametrize("at", [2012, 2020, 2024])
def test_immunity_at_any_date_is_the_arithmetic(at):
    tables = run(at=at).tables
    bands, cohorts = tables["immunity"], tables["cohorts"].set_index("birth_year")
    truth = [NATION.immune_between(at + 0.5, x.age_min, x.age_max) for x in bands.itertuples()]
    assert bands["immunity"].tolist() == pytest.approx(truth, abs=1e-3)
    born = NATION.immune_between(at + 0.5, 3.5, 4.5)
    assert cohorts.loc[at - 4, "estimate"] == pytest.approx(born, abs=1e-3)


def test_a_later_band_stands_beside_the_sera_of_its_own_cohorts():
    bands = run(at=2022).tables["immunity"]
    same = SERA[SERA["age"].between(3, 7)]
    assert bands["n_sera"].tolist()[:3] == [0, (SERA["age"] < 3).sum(), len(same)]
    assert bands["observed"][2] == pytest.approx(same["status"].mean())


def test_cohorts_with_no_sera_carry_more_uncertainty_the_further_they_are():
    cohorts = run(at=2026, cohort_sd=0.5).tables["cohorts"].set_index("birth_year")
    widths = cohorts["upper"] - cohorts["lower"]
    assert widths[2019] < 0.01 < widths[2021] < widths[2024]


def test_a_plan_counts_its_doses_and_those_it_protects():
    row = run(at=2022, plan=plan(), population=POPULATION).tables["plans"].iloc[0]
    before = 1 - NATION.immune_between(2022.5, 1, 15)
    # Coverage is logit-normal about 90%, and protection is linear in it.
    mean = np.mean(1 / (1 + np.exp(np.random.default_rng(0).normal(size=10**6)) / 9))
    after = 1 - NATION.after(Campaign(2022.5, 5, 10, mean)).immune_between(2022.5, 1, 15)
    assert row["doses"] == pytest.approx(4500)
    assert row["susceptible_before"] == pytest.approx(14_000 * before, rel=0.005)
    assert row["susceptible_after"] == pytest.approx(14_000 * after, rel=0.01)
    assert row["newly_protected"] == pytest.approx(
        row["susceptible_before"] - row["susceptible_after"]
    )
    assert row["protected_per_100_doses"] == pytest.approx(row["newly_protected"] / 45)


def test_a_plan_is_counted_when_its_oldest_have_outgrown_the_population_table():
    row = run(at=2023, plan=plan(ages="9 M-14 Y"), population=POPULATION).tables["plans"].iloc[0]
    assert row["doses"] == pytest.approx(0.9 * 14_250)
    assert row["newly_protected"] > row["susceptible_before"] - row["susceptible_after"]


def test_a_plan_for_one_group_leaves_the_other_and_an_infant_group_is_named():
    groups = np.where(SERA.index % 2, "North", "South")
    infant = pd.DataFrame([{"survey_year": 2020, "age": 0, "status": 1, "district": "West"}])
    sera = pd.concat([SERA.assign(district=groups), infant])
    result = run(sera, by="district", plan=plan(district="NORTH"))
    rows = result.tables["plans"].set_index("group")
    assert rows["immunity_after"]["South"] == rows["immunity_before"]["South"]
    assert rows["immunity_after"]["North"] > rows["immunity_before"]["North"] + 0.03
    assert result.tables["plan_ranking"]["groups"].tolist() == [1]
    assert not result.complete
    assert "West was not fitted" in result.warnings[0]


def test_sera_that_disagree_withdraw_any_assurance_from_a_plan():
    sera = SERA.assign(status=SERA["status"].where(SERA["age"] < 10, SERA.index % 2))
    result = run(sera, plan=plan(), target=0.5)
    assert result.tables["immunity"]["disagrees"][3]
    assert "cannot say that the target would be met" in repr(result)


def test_a_survey_with_only_its_year_warns_of_a_campaign_in_that_year():
    campaigns = CAMPAIGNS.assign(date="2020-09")
    assert any("before the campaign of September 2020" in x for x in run(SERA, campaigns).warnings)
    dated = run(SERA, campaigns, survey_date="2020-11")
    assert not any("has no date" in text for text in dated.warnings)


def test_choosing_a_survey_year_keeps_every_year_of_coverage():
    two = pd.concat([SERA, SERA.assign(survey_year=2010)])
    chosen = run(two, where={"survey_year": 2020}).tables["immunity"]
    assert chosen["immunity"].tolist() == pytest.approx(
        run().tables["immunity"]["immunity"].tolist()
    )


MANY = pd.DataFrame(
    {"survey_year": 2020, "age": 3, "pos": 1, "tot": 2, "g": range(MOST_POOLED + 1)}
)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"at": "2026-13"}, "--at is '2026-13'"),
        ({"at": "03/04/2026"}, "day or the month first"),
        ({"at": 2060}, "over 20 years"),
        ({"plan": plan("2019")}, "belongs in --campaigns"),
        ({"dose_ages": (9, 18)}, "in years"),
        ({"fix": {"waning": -1}}, "--fix waning"),
        ({"fix": {"wane": 0}}, "no such parameter"),
        ({"priors": {"group_sd": {"distribution": "normal", "mean": 0, "sd": 1}}}, "below 0"),
        ({"sera": SERA.drop(columns="survey_year")}, "--survey-date"),
        ({"sera": SERA.assign(age=0)}, "3 months after the first dose"),
        ({"sera": MANY, "by": "g"}, f"at most {MOST_POOLED}"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        run(**options)


def test_the_example_writes_its_tables_and_report(tmp_path, capsys):
    with pytest.raises(SystemExit) as stop:
        main(
            [
                *write_example("cohorts", tmp_path),
                "--fix",
                "foi=0.01",
                "--out",
                str(tmp_path / "out"),
            ]
        )
    assert stop.value.code == 0
    assert "The plan that protects the most per dose is" in capsys.readouterr().out
    written = {path.stem for path in (tmp_path / "out").glob("*.csv")}
    assert written >= {"immunity", "ranking", "cohorts", "plans", "plan_ranking", "survey_bands"}
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    for part in ("Plans compared", "The sera beside the model", "Immunity over time", "assay"):
        assert part in page
    assert page.count("Loss of vaccine antibody") == 1  # what the groups share stands once


@pytest.mark.parametrize("date", ["2020-04-15", "2020-08-15"])
def test_a_campaign_during_the_fieldwork_is_in_the_answer_and_is_named(date):
    sera = SERA.assign(sample_date=np.resize(["2020-02-10", "2020-06-10", "2020-10-10"], len(SERA)))
    campaigns = CAMPAIGNS.assign(date=date)
    result = run(sera, campaigns)
    before, after = (run(sera, campaigns, at=x).tables["immunity"] for x in ("2020-03", "2020-10"))
    found = result.tables["immunity"]["immunity"].iloc[-1]
    assert found == pytest.approx(after["immunity"].iloc[-1], abs=0.02)
    assert found > before["immunity"].iloc[-1] + 0.04
    assert any("fell during the fieldwork" in x and "for after" in x for x in result.warnings)
    assert not any("fieldwork" in text for text in run(sera).warnings)
