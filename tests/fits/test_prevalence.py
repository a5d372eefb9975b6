"""Direct estimates, against closed forms and the values of R's survey package."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from analysis import InputError, fit_prevalence
from analysis.fits.prevalence.bands import Ages, band_of
from analysis.inputs.surveys import Prevalence

NHANES = {"weight": "WTMEC2YR", "cluster": "SDMVPSU", "stratum": "SDMVSTRA"}
LIMITS = ["estimate", "lower", "upper"]


def counts(*rows, columns=("age_group", "pos", "tot")):
    return pd.DataFrame(rows, columns=columns)


def measured(survey, **options):
    return fit_prevalence(survey, jobs=1, quiet=True, **options)


def named(result):
    return result.estimates.set_index("parameter")


def exact(positive, tested):
    return [positive / tested, *stats.binomtest(positive, tested).proportion_ci()]


def test_the_weighted_and_clustered_cases(root):
    weighted, clusters = root / "tests/cases/weighted.csv", root / "tests/cases/clusters.csv"
    assert any("--weight WTMEC2YR" in text for text in measured(weighted).warnings)
    row = named(measured(weighted, **NHANES)).loc["seroprevalence"]
    assert [row["estimate"], row["standard_error"]] == pytest.approx([0.536, 0.091], abs=5e-4)
    assert any("--cluster community_id" in text for text in measured(clusters).warnings)
    row = named(measured(clusters, cluster="community_id")).loc["seroprevalence", LIMITS]
    assert row.tolist() == pytest.approx([0.5333, 0.4375, 0.6274], abs=5e-5)


def test_with_no_design_each_band_has_its_exact_interval():
    result = measured(counts(("1-4", 0, 30), ("5-9", 42, 50), ("10-14", 40, 40)))
    rows = result.tables["prevalence"]
    assert list(rows) == [
        *("group", "survey_year", "age_min", "age_max", "overall", "n", "positive"),
        *(*LIMITS, "design_effect"),
    ]
    assert rows["overall"].tolist() == [False, False, False, True]
    expected = [exact(0, 30), exact(42, 50), exact(40, 40), exact(82, 120)]
    assert rows[LIMITS].to_numpy() == pytest.approx(np.array(expected))
    assert "lowest at 1 to under 5 years" in str(result)
    assert "below the target: 1 to under 10 years." in str(result)
    assert not result.warnings


def test_an_overall_share_gives_no_assurance_beside_a_band_that_falls_short(root):
    answer = str(measured(root / "tests/cases/gap_sera.csv", age_bands=[1, 5, 10, 15]))
    assert "but not every age is" in answer and "below the target: 10 to under 15 years" in answer


def test_a_period_is_no_survey_year_and_is_not_pooled():
    columns = ["year", "age_group", "pos", "tot"]
    survey = counts(("2001_3", "1-4", 5, 10), ("2005_6", "1-4", 9, 10), columns=columns)
    assert measured(survey[:1]).tables["prevalence"]["survey_year"].isna().all()
    with pytest.raises(InputError, match="several values"):
        measured(survey)


def test_test_error_and_a_stated_design_effect():
    result = measured(counts(("1-4", 60, 100)), sensitivity=0.9, specificity=0.95, design_effect=2)
    expected = (np.array(exact(30, 50)) - 0.05) / 0.85
    assert named(result).loc["seroprevalence", LIMITS].tolist() == pytest.approx(expected)
    (warning,) = measured(counts(("1-4", 990, 1000)), sensitivity=0.9).warnings
    assert "beyond what the stated sensitivity" in warning


def test_a_row_is_never_split_in_silence():
    survey = counts(("1-4", 10, 30), ("5-9", 42, 50), ("10-14", 40, 40))
    with pytest.raises(InputError, match=r"has 3, .* 1 to under 5 years.* 1,5,10,15"):
        measured(survey, age_bands=[1, 3, 10])
    with pytest.raises(InputError, match="none of the sera"):
        measured(survey, age_bands=[20, 30])
    result = measured(survey, age_bands=[1, 10])
    assert result.tables["prevalence"]["n"].tolist() == [80, 80]
    assert "leaves out 40 of the 120 sera" in result.warnings[0]
    born = counts(
        *((2020, 2020 - age, 5, 10) for age in range(12)), columns=["year", "yob", "pos", "tot"]
    )
    result = measured(born, age_bands=[0, 5, 12])
    assert result.tables["prevalence"]["n"].tolist() == [50, 70, 120]
    assert any("near an edge" in text for text in result.warnings)


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.sampled_from([0, 1 / 12, 1, 3, 7]), st.floats(0.3, 100))
def test_chosen_bands_hold_every_row_whole(seed, width, oldest):
    rng = np.random.default_rng(seed)
    ages = rng.uniform(0, oldest, rng.integers(1, 200))
    low = np.unique(np.floor(ages / width) * width if width else ages.round(1))
    tested = rng.integers(1, 30, len(low))
    edges = np.array(Ages.of([Prevalence(low, low + width, tested, tested)]).choose())
    band = band_of(low, low + width, edges)
    assert 2 <= len(edges) <= 11 and set(band) == set(range(len(edges) - 1))
    assert (edges[band] < low + 1e-9).all() and (low + width < edges[band + 1] + 1e-9).all()


def test_the_overall_share_is_standardised_to_a_population():
    survey = counts(("0-4", 150, 300), ("5-14", 90, 100))
    population = counts(
        ("0-4", 1000), ("5-9", 1500), ("10-14", 1500), columns=["age", "population"]
    )
    rows = named(measured(survey, population=population))
    error = np.sqrt(0.25**2 * 0.5 * 0.5 / 300 + 0.75**2 * 0.9 * 0.1 / 100)
    found = rows.loc["seroprevalence", ["estimate", "standard_error"]]
    assert found.tolist() == pytest.approx([0.8, error])
    assert rows.loc["seronegative_people", "estimate"] == pytest.approx(800)
    # Bands that are the design's strata give the same variance, but for n / (n - 1).
    by_design = named(measured(survey, population=population, stratum="age_group"))
    assert by_design.loc["seroprevalence", "standard_error"] == pytest.approx(error, rel=0.006)
    for options in ({"population": population[:2]}, {"age_bands": [0, 5, 15, 20]}):
        result = measured(survey, **{"population": population} | options)
        assert named(result).loc["seroprevalence", "estimate"] == pytest.approx(0.6)
        assert "not standardised" in str(result) and "not standardised" in result.warnings[-1]


def test_a_thin_band_that_is_all_positive_still_adds_uncertainty():
    population = counts(("0-4", 1000), ("5-14", 1000), columns=["age", "population"])
    survey = counts(("0-4", 950, 1000), ("5-14", 3, 3))
    row = named(measured(survey, population=population, age_bands=[0, 5, 15])).iloc[0]
    assert row["lower"] < 0.75


def test_groups_and_years_are_kept_apart_and_ranked_by_the_latest(tmp_path):
    rows = [("A", 2010, "1-4", 20, 100), ("A", 2020, "1-4", 100, 100), ("B", 2020, "1-4", 70, 100)]
    survey = counts(*rows, columns=["district", "year", "age_group", "pos", "tot"])
    result = measured(survey, by="district", out=tmp_path / "out")
    overall = result.tables["prevalence"].query("overall")
    assert overall[["survey_year", "estimate"]].to_numpy().tolist() == [
        [2010, 0.2],
        [2020, 1],
        [2020, 0.7],
    ]
    ranking = result.tables["ranking"]
    assert ranking["group"].tolist() == ["B", "A"]
    assert ranking[LIMITS].to_numpy() == pytest.approx(np.array([exact(30, 100), exact(0, 100)]))
    assert "Below it: B. Above it: A." in str(result)
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "A, 2010" in page and "70 of 100" in page and "Diagnostics" not in page
    pooled = measured(survey, by="district", pool="year").tables["prevalence"]
    assert pooled.query("overall")["n"].tolist() == [200, 100]


def test_groups_of_different_ages_are_not_compared_in_silence():
    rows = [
        ("A", "1-4", 90, 180),
        ("A", "5-9", 18, 20),
        ("B", "1-4", 10, 20),
        ("B", "5-9", 162, 180),
    ]
    result = measured(counts(*rows, columns=["district", "age_group", "pos", "tot"]), by="district")
    assert "54.0% tested positive, but 70.0% would" in result.warnings[0]


def test_geometric_means_and_the_distribution_of_titres():
    written = ["<8", "1:8", "1:16", "1:16", "1:32", "1:64", "1:64", "1:256", "1:512", ">1024"]
    logs = np.log([4, 8, 16, 16, 32, 64, 64, 256, 512, 1024])
    people = pd.DataFrame({"age": 5, "titre": written, "w": [3] + [1] * 9})
    result = measured(people, cutoff=(16, 32), pool="w")
    assert result.tables["prevalence"][["n", "positive"]].iloc[-1].tolist() == [8, 6]
    expected = np.exp([logs.mean(), *stats.ttest_1samp(logs, 0).confidence_interval()])
    assert named(result).loc["geometric_mean_titre", LIMITS].tolist() == pytest.approx(expected)
    bins = result.tables["titre_distribution"]
    assert bins["titre_min"].tolist() == [2**k for k in range(2, 11)]
    assert bins["n"].tolist() == [1, 1, 2, 1, 2, 0, 1, 1, 1]
    assert [axes.get_title("left") for axes in result.plot().axes] == ["Titres"]

    same = named(measured(people.assign(w=7), cutoff=(16, 32), weight="w"))
    assert same.loc["geometric_mean_titre", LIMITS].tolist() == pytest.approx(expected)
    weighted = measured(people, cutoff=(16, 32), weight="w")
    mean = named(weighted).loc["geometric_mean_titre"]
    assert mean["estimate"] == pytest.approx(np.exp(np.average(logs, weights=people["w"])))
    assert "33% of the titres" in mean["note"]
    assert weighted.tables["titre_distribution"]["share"].iloc[0] == pytest.approx(0.25)


def test_a_geometric_mean_that_leaves_out_worded_results_says_so():
    titres = ["negative"] * 4 + ["300", "500"] + ["100", "300", "500", "900"]
    people = pd.DataFrame({"age": [3] * 6 + [7] * 4, "titre": titres})
    notes = named(measured(people, cutoff=200, age_bands=(2, 5, 10)))["note"].fillna("")
    assert "leaves out the 40% of results that are words" in notes["geometric_mean_titre"]
    assert "the 67% of results" in notes["geometric_mean_titre[2-5]"]
    assert "words" not in notes["geometric_mean_titre[5-10]"]
