"""Weights, clusters and strata."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.errors import InputError
from analysis.inference.design import degrees_of_freedom, design_share
from analysis.inputs.check import check
from analysis.inputs.options import ReadOptions
from analysis.inputs.tables import read_serology
from analysis.inputs.together import join_surveys, read_surveys, read_together
from tests.inputs.reading import table

NAMED = {"weight": "w", "cluster": "c", "stratum": "s"}
HEADER = "age,status,w,c,s,sex"
GOOD = ["1,1,2,1,A,F", "1,0,1,2,A,F", "2,1,4,1,B,F", "2,0,3,2,B,M"]


def share(design):
    return design_share(design.counts, design.weight, design.cluster, design.cluster_stratum)


def test_a_cluster_label_is_nested_in_its_stratum(read):
    survey = read(table(HEADER, GOOD), **NAMED).groups["all"]
    design = survey.design
    assert survey.positive.tolist() == [1, 1] and survey.tested.tolist() == [2, 2]
    assert design.row.tolist() == [0, 0, 1, 1]
    assert design.counts.tolist() == [[1, 0], [0, 1], [1, 0], [0, 1]]
    assert design.weight.tolist() == [2, 1, 4, 3]
    assert design.cluster.tolist() == [0, 1, 2, 3]
    assert design.cluster_stratum.tolist() == [0, 0, 1, 1]
    for rows in ([1], [False, True]):
        older = design.take(np.array(rows))
        assert older.row.tolist() == [0, 0] and older.cluster.tolist() == [2, 3]


@pytest.mark.parametrize(
    ("last", "options", "group"),
    [
        ("2,,3,2,B,M", {}, "all"),
        ("2,,,2,B,M", {}, "all"),
        ("2,0,0,2,B,M", {}, "all"),
        ("2,0,3,2,B,M", {"where": {"sex": "F"}}, "all"),
        ("2,0,3,2,B,M", {"by": "sex"}, "F"),
    ],
)
@pytest.mark.parametrize("cluster", ["c", None])
def test_people_who_are_left_out_still_belong_to_the_design(read, last, options, group, cluster):
    options = options | NAMED | {"cluster": cluster, "column": {"n_sample": ""}}
    dataset = read(table(HEADER, [*GOOD[:3], last]), **options)
    design = dataset.groups[group].design
    assert dataset.groups[group].tested.sum() == len(design.row) == 3
    assert design.cluster_stratum.tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize(
    ("line", "parts"),
    [
        ("2,0,-3,2,B,M", ['row 5, column "w"', "negative"]),
        ("2,0,,2,B,M", ['row 5, column "w"', "empty"]),
        ("2,0,NA,2,B,M", ['row 5, column "w"']),
        ("2,0,inf,2,B,M", ['row 5, column "w"']),
        ("2,0,3,,B,M", ['row 5, column "c"', "empty"]),
        ("2,0,3,2,unavailable?,M / 2,0,3,2,.,M", ['row 6, column "s"']),
    ],
)
def test_a_bad_design_value_is_refused_by_row_and_column(refused, line, parts):
    refused(table(HEADER, [*GOOD[:3], line]), *parts, **NAMED)


@pytest.mark.parametrize(
    ("options", "parts"),
    [
        ({"weight": "wt"}, ['"wt" of --weight', "row 1"]),
        ({"cluster": "psu"}, ['"psu" of --cluster']),
        ({"cluster": "c", "stratum": "c"}, ["Keep one"]),
        ({"weight": "age"}, ["age"]),
        ({"weight": ["w", "c"]}, ["several columns"]),
        ({"weight": "w", "kind": "cases", "pool": "status", "column": {"cases": ""}}, ["--weight"]),
    ],
)
def test_design_options_that_cannot_apply(refused, options, parts):
    refused(table(HEADER, GOOD), *parts, **options)


def test_designs_that_give_no_variance_or_no_people(refused):
    refused("age,status,c / 1,1,7 / 2,0,7", "two clusters", cluster="c")
    refused("age,status,w / 1,1,0 / 2,0,0", "2 people with a weight of 0", weight="w")


def test_strata_of_one_cluster_are_named(read):
    warnings = read(table(HEADER, GOOD[:3]), **NAMED).warnings
    assert 'only one cluster in "B"' in warnings[0] and "only 3 clusters" in warnings[1]


@pytest.mark.parametrize(
    ("role", "headers"),
    [
        ("weight", "WTMEC2YR WTINT2YR WTMECPRP v005 hv005 weight sample_wt Pondération chweight"),
        ("cluster", "SDMVPSU hv021 v001 HH1 village community_id household_id hhid EA_code psu"),
        ("stratum", "SDMVSTRA v023 hv022 strata stratum_id estrato"),
        (None, "weight_kg birthweight height sex id year_of_vaccination"),
    ],
)
def test_a_column_that_looks_like_a_design_names_its_option(read, role, headers):
    for header in headers.split():
        dataset = read(f"age,status,{header} / 1,1,1 / 1,0,1 / 2,1,2 / 3,1,2")
        found = [warning for warning in dataset.warnings if "not used" in warning]
        assert [f"--{role} {header}" in warning for warning in found] == [True] * bool(role)
        assert dataset.groups["all"].design is None


@settings(max_examples=10)
@given(st.integers(0, 10**6), st.sampled_from([None, "c"]))
def test_counts_give_the_estimate_of_the_list_that_they_sum(seed, cluster):
    rng = np.random.default_rng(seed)
    people = pd.DataFrame(rng.integers(1, 4, (80, 5)), columns=["age", "w", "c", "s", "wave"])
    people["status"] = rng.integers(0, 2, 80)
    counts = people.groupby([*people.columns[:5]]).status.agg(n_pos="sum", tot="size").reset_index()
    options = ReadOptions(**NAMED | {"cluster": cluster}, where={"wave": [1, 2]})
    listed, counted = (read_serology(x, options).groups["all"] for x in (people, counts))
    assert share(counted.design).interval() == pytest.approx(share(listed.design).interval())
    for survey in (listed, counted):
        assert np.bincount(survey.design.row, survey.design.counts[:, 0]) == pytest.approx(
            survey.positive
        )


def test_each_of_two_surveys_has_its_own_design_or_none(write):
    sources = {
        "serology": write(table(HEADER, [*GOOD, GOOD[0]]), "s.csv"),
        "vaccination": write("age,vaccinated,pw / 1,1,5 / 1,0,7", "v.csv"),
    }
    read = read_together(sources, ReadOptions(weight="w"))
    assert read["vaccination"].groups["all"].design is None
    assert "simple random sample" in read["vaccination"].warnings[0]
    read = read_together(sources, ReadOptions(weight=["w", "vaccination:pw"]))
    assert read["vaccination"].groups["all"].design.weight.tolist() == [5, 7]
    assert read["serology"].groups["all"].design.weight.sum() == 12
    for options in ({"weight": "wt"}, {"weight": "pw", "cluster": "c"}, {"weight": "serology:pw"}):
        with pytest.raises(InputError, match="--weight"):
            read_together(sources, ReadOptions(**options))


def test_joined_surveys_keep_their_clusters_apart(write):
    header = "survey_year,birth_cohort,measles,mumps,rubella,w,c"
    late = write(table(header, ["2006,2000,1,1,1,100,1", "2006,1999,0,0,0,300,2"]), "late.csv")
    early = write(table(header, ["2002,2000,1,1,0,1,1", "2002,2000,1,1,1,1,2"]), "early.csv")
    survey = join_surveys(read_surveys([late, early], ReadOptions(weight="w", cluster="c")))["all"]
    design = survey.design
    weighted = [design.weight[design.row == i] @ design.counts[design.row == i] for i in range(3)]
    assert np.array(weighted) == pytest.approx(survey.counts * [[1], [1.5], [0.5]])
    assert degrees_of_freedom(design.cluster, design.cluster_stratum) == 2


def test_the_weighted_and_clustered_cases(root):
    nhanes = ReadOptions(weight="WTMEC2YR", cluster="SDMVPSU", stratum="SDMVSTRA")
    assert len(check(root / "tests/cases/weighted.csv").dataset.warnings) == 3
    found = check(root / "tests/cases/weighted.csv", nhanes)
    assert found.summary["weighted share"].item() == "53.6%"
    assert share(found.dataset.groups["all"].design).standard_error == pytest.approx(
        0.091, abs=5e-4
    )
    (warning,) = check(root / "tests/cases/clusters.csv").dataset.warnings
    assert "--cluster community_id" in warning
    dataset = read_serology(root / "tests/cases/clusters.csv", ReadOptions(cluster="community_id"))
    interval = share(dataset.groups["all"].design).interval()
    assert interval == pytest.approx((0.4375, 0.6274), abs=5e-5)


def two_years(later, scale, **columns):
    """Two people in 2012 with weights 1 and 3, and two in a later year with those times `scale`."""
    weights = [1, 3, scale, 3 * scale]
    rows = {"year": [2012, 2012, later, later], "age": [1, 2] * 2, "status": [0, 1] * 2}
    return pd.DataFrame(rows | {"w": weights} | columns)


@given(st.integers(2014, 2030), st.floats(1e-6, 1e6))
@settings(max_examples=10)
def test_each_survey_counts_for_its_own_people_whatever_the_unit_of_its_weights(later, scale):
    found = read_serology(two_years(later, scale), ReadOptions(weight="w"), by_year=True)
    assert found.groups["all"].design.weight == pytest.approx([0.5, 1.5, 0.5, 1.5])
    assert any("scaled to a mean of 1" in note for note in found.notes)


@pytest.mark.parametrize(("scale", "weights"), [(2, [1, 3, 2, 6]), (1e6, [0.5, 1.5, 0.5, 1.5])])
def test_fieldwork_across_new_year_keeps_its_weights_unless_their_unit_changes(scale, weights):
    found = read_serology(two_years(2013, scale), ReadOptions(weight="w"), by_year=True)
    assert found.groups["all"].design.weight == pytest.approx(weights)


def test_one_groups_weights_do_not_set_the_scale_of_anothers():
    rows = pd.concat([two_years(2020, 1, country="A"), two_years(2012, 1e6, country="B")])
    found = read_serology(rows, ReadOptions(weight="w", by="country"), by_year=True)
    assert found.groups["A"].design.weight == pytest.approx([0.5, 1.5, 0.5, 1.5])


@pytest.mark.parametrize(("scale", "warned"), [(2, False), (1000, True), (0.001, True)])
def test_pooled_years_keep_their_weights_with_a_warning_if_the_unit_changes(scale, warned):
    found = read_serology(two_years(2020, scale), ReadOptions(weight="w", pool=["year"]))
    assert sorted(found.groups["all"].design.weight) == sorted([1, 3, scale, 3 * scale])
    assert any("put them on one scale" in text for text in found.warnings) == warned
