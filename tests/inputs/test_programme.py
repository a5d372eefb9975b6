import numpy as np
import pandas as pd
import pytest

from analysis.errors import InputError
from analysis.inputs.check import check
from analysis.inputs.options import ReadOptions
from analysis.inputs.programme.together import read_with_programme
from analysis.inputs.programme.values import decimal_year

WHO_COVERAGE = (
    "GROUP,CODE,NAME,YEAR,ANTIGEN,COVERAGE_CATEGORY,TARGET_NUMBER,DOSES,COVERAGE"
    " / COUNTRIES,XXA,Aland,2020,MCV1,ADMIN,100,104,104 / COUNTRIES,XXA,Aland,2020,MCV1,WUENIC,,,85"
    " / COUNTRIES,XXA,Aland,2020,MCV2,WUENIC,,,40 / COUNTRIES,XXA,Aland,2020,DTPCV1,WUENIC,,,97"
    " / COUNTRIES,XXA,Aland,2019,MCV1,WUENIC,,,80 / COUNTRIES,XXA,Aland,2019,MCV2,WUENIC,,,"
    " / Exported: 2024-07-15,,,,,,,,"
)
WHO_CAMPAIGNS = (
    "Country,Activity,Intervention,Year,Start date,End date,Age group,Extent,"
    "Implementation status,Target population,% Reached,Survey results"
    " / Aland,CatchUp,Measles,2002,17/06/2002,23/06/2002,9 M-14 Y,National,done,1000,98,94"
    " / Aland,FollowUp,MR,2006,,,9-59 M,Sub-national,done,500,104,"
    " / Aland,FollowUp,MR,2020,,,9-59 M,National,postponed,500,,"
)


@pytest.fixture
def table(write):
    def table(content, expected, **options):
        found = check(write(content), ReadOptions(**options))
        assert found.kind == expected
        return found.dataset

    return table


@pytest.mark.parametrize(
    "content",
    [
        "year,mcv1,mcv2 / 2019,0.8, / 2020,0.85,0.4",
        "Couverture /  / Année;VAR1 (%);VAR2 (%) / 2020;85,0;40 / 2019;80;0 / Source: PEV",
        "Year,MCV1 coverage,MCV2 coverage / 2019,80%,NA / 2020,85 %,0.4",
        "year,mcv1,mcv2 / ,(%),(%) / 2019,８０, / 2020,85,40 / Total,165,40",
        WHO_COVERAGE,
        "iso3,vaccine,2020,2019,2018 / XXA,MCV1,85,80, / XXA,MCV2,40,, / XXA,BCG,99,99,99",
        'year,antigen,coverage / 2019,"Measles-containing vaccine, 1st dose",80'
        ' / 2020,"Measles-containing vaccine, 1st dose",85'
        ' / 2020,"Measles-containing vaccine, 2nd dose",40',
        pd.DataFrame({"year": [2019, 2020], "mcv1": [80, 85], "mcv2": [np.nan, 40]}),
    ],
)
def test_routine_coverage_in_each_layout(table, content):
    routine = table(content, "routine").groups["all"]
    assert routine.year.tolist() == [2019, 2020]
    assert [*routine.mcv1, *routine.mcv2] == pytest.approx([0.8, 0.85, 0, 0.4])


def test_a_gap_takes_the_nearest_year_and_one_percent_is_no_share(table):
    found = table("year,mcv1,mcv2 / 2010,60,1 / 2013,90,", "routine")
    assert found.groups["all"].mcv1 == pytest.approx([0.6, 0.6, 0.9, 0.9])
    assert found.groups["all"].mcv2 == pytest.approx([0.01] * 4)
    assert any("2011, 2012" in note for note in found.notes)


def test_whos_list_of_campaigns(table):
    found = table(WHO_CAMPAIGNS, "campaigns")
    rounds = found.groups["all"]
    assert rounds.date == pytest.approx([2002 + 167.5 / 365, 2006.5])
    assert [*rounds.age_min, *rounds.age_max] == pytest.approx([0.75, 0.75, 15, 5])
    assert rounds.coverage == pytest.approx([0.94, 0.95])
    assert found.left_out == {"rows of cancelled or postponed campaigns": 1}
    assert "row 3 did not cover the whole country" in found.warnings[0]


@pytest.mark.parametrize(
    ("header", "ages", "expected"),
    [
        ("ages", "9-59 M", (0.75, 5)),
        ("ages", "9 M-14 Y", (0.75, 15)),
        ("ages", "9 M-15 Y", (0.75, 16)),
        ("ages", "6 m-<10 y", (0.5, 10)),
        ("ages", "<5 Y", (0.5, 5)),
        ("ages", "9 mois à 14 ans", (0.75, 15)),
        ("ages", "1-14", (1, 15)),
        ("Age (months)", "9-59", (0.75, 5)),
        ("age_min,age_max", "0.75,15", (0.75, 15)),
        ("age_min,age_max", "0.75,14", (0.75, 15)),
        ("age_min,age_max", "9 M,14 Y", (0.75, 15)),
        ("age_min_months,age_max_months", "9,59", (0.75, 5)),
        ("age_min_months,age_max_years", "9,5", (0.75, 5)),
    ],
)
def test_the_ages_of_a_campaign(table, header, ages, expected):
    rounds = table(f"date,{header},coverage / 2019-03,{ages},0.6", "campaigns").groups["all"]
    assert (rounds.age_min[0], rounds.age_max[0]) == pytest.approx(expected)


@pytest.mark.parametrize("text", ["2019-03", "03/2019", "March 2019", "mars-2019", "2019-03-15"])
def test_a_month_is_dated_in_its_middle(text):
    assert decimal_year(text) == pytest.approx(2019 + 73.5 / 365)


def test_plans_by_group_with_a_round_for_everyone(table):
    content = (
        "Plan,District,Date,Ages / Wide,all,2026-06,9 M-14 Y / narrow,Nord,2026-06,9-59 M"
        " / Narrow,NORD,2027-06,9-59 M"
    )
    found = table(content, "plan", by="district")
    assert {x: y.plan.tolist() for x, y in found.groups.items()} == {
        "Nord": ["Narrow", "Narrow"],
        "all": ["Wide"],
    }
    assert found.groups["all"].coverage == [0.9]
    assert "90% is assumed" in found.warnings[0]


@pytest.mark.parametrize(
    "content",
    [
        "year,cases / 2018,1200 / 2019, / 2020,0 / Total,1200",
        "NAME,YEAR,DISEASE,CASES / Aland,2020,MEASLES,0 / Aland,2018,MEASLES,1 200",
        'Country / Region,Disease,2020,2019,2018 / Aland,Measles,0,,"1,200"'.replace(
            "y / R", "y/R"
        ),
    ],
)
def test_yearly_cases_keep_an_empty_year_apart_from_none(table, content):
    cases = table(content, "incidence").groups["all"]
    assert (cases.year.tolist(), cases.cases.tolist()) == ([2018, 2020], [1200, 0])


@pytest.mark.parametrize(
    ("content", "parts"),
    [
        ("year,mcv1 / 2019,80 / 2020,140", ['row 3, column "mcv1"', "over 100%"]),
        ("year,mcv1 / 2019,0.8 / 2020,1.4", ['row 3, column "mcv1"', "over 100%"]),
        ("year,mcv1 / 2019,-5", ['row 2, column "mcv1"', "negative"]),
        ("year,mcv1 / 2018,0.8 / 2019,85 / 2020,0.9", ["row 3,", "among shares"]),
        ("year,mcv1 / 2018,80 / 2019,0.85 / 2020,90", ["row 3,", "among percentages"]),
        ("year,mcv1 / 19,80 / 2020,85", ['row 2, column "year"']),
        ("year,mcv1 / ,80 / 2020,85", ['row 2, column "year"']),
        ("year,mcv1 / 2019,high / 2020,85", ['row 2, column "mcv1"']),
        ("year,mcv1,src / 2019,80,a / 2019,85,b", ["row 3", "row 2", "--where routine:src="]),
        ("year,mcv1,country / 2019,80,A / 2020,85,B", ["--where routine:country="]),
        ("year,antigen,coverage / 2019,BCG,80", ["no MCV1"]),
        ("year,cases / 2019,-1", ['row 2, column "cases"']),
        ("date,ages / 2019-02-30,9-59 M", ['row 2, column "date"']),
        ("date,ages / 2019-13,9-59 M", ['row 2, column "date"']),
        ("date,ages / 1919-03,9-59 M", ['row 2, column "date"', "1950"]),
        ("date,ages / 03/04/2019,9-59 M", ["row 2", "day or the month first"]),
        ("date,ages / 2019,9-59 M / ,9-59 M", ['row 3, column "date"', "empty"]),
        ("date,ages / 2019,14 Y-9 M", ['row 2, column "ages"', "ends before"]),
        ("date,ages / 2019,9-59", ['row 2, column "ages"', "months or in years"]),
        ("date,ages / 2019,9-590 Y", ['row 2, column "ages"', "120"]),
        ("date,ages / 2019,children", ['row 2, column "ages"', "two ends"]),
        ("date,ages,coverage / 2019,9-59 M,900", ['row 2, column "coverage"']),
        ("date,ages / 2019-03-01,9-59 M / 2019-03-20,1-9 Y", ["row 3", "four weeks"]),
        ("date,ages,vaccine / 2019,0-59 M,bOPV", ["row 2", "no measles vaccine"]),
        ("plan,date,ages / ,2026,9-59 M", ['row 2, column "plan"']),
    ],
)
def test_impossible_or_ambiguous_cells_are_refused(write, content, parts):
    with pytest.raises(InputError) as error:
        check(write(content))
    assert all(part in str(error.value) for part in parts), error.value


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("date,age / 2019-03-25,4", "cases"),
        ("year,age,cases / 2019,4,10", "cases"),
        ("year,age_group,n_vaccinated,n_sample,coverage / 2019,1-4,8,10,80", "vaccination"),
        ("year,day,cases / 2019,7,10", "incidence"),
    ],
)
def test_other_tables_with_dates_keep_their_kind(table, content, kind):
    assert not hasattr(table(content, kind).groups["all"], "year")


def test_a_workbook_gives_each_kind_its_own_sheet(workbook):
    book = workbook(a=[["year", "MCV1"], [2019, 0.8]], b=[["year", "Cases"], [2019, 12]])
    assert check(book, kind="routine").dataset.groups["all"].mcv1 == [0.8]
    assert check(book, kind="incidence").dataset.groups["all"].cases == [12]


@pytest.mark.parametrize("days", [18700, 21600])  # March 2021 in R, and February 2019 in Stata
def test_a_campaign_dated_by_another_programs_count_of_days_is_refused(table, days):
    with pytest.raises(InputError, match="is a count of days"):
        table(f"date,ages,coverage / {days},9-59 M,90", "campaigns")


def test_a_campaign_dated_by_a_spreadsheets_count_of_days_is_read(table):
    found = table("date,ages,coverage / 43831,9-59 M,90", "campaigns")
    assert found.groups["all"].date == pytest.approx([2020 + 0.5 / 366])


def test_routine_coverage_with_the_row_names_of_r(table):
    found = table('"year" "mcv1" / "1" 2019 80 / "2" 2020 85', "routine").groups["all"]
    assert (found.year.tolist(), found.mcv1.tolist()) == ([2019, 2020], [0.8, 0.85])


SERA = pd.DataFrame({"district": list("ABC"), "age": 3, "tested": 9, "positive": 5, "year": 2020})
ROUNDS = pd.DataFrame(
    {"district": ["All", "A", "B"], "date": ["2015-07", "2017-07", "2019-07"], "ages": "9-59 M"}
)
ROUTINE = pd.DataFrame({"district": ["national", "A", "B"], "year": 2019, "mcv1": [70, 80, 90]})


@pytest.mark.parametrize("by", [None, "district"])
@pytest.mark.parametrize(
    ("district", "years", "coverage"), [("A", [2015, 2017], 0.8), ("C", [2015], 0.7)]
)
def test_choosing_a_place_keeps_the_rows_for_every_group(by, district, years, coverage):
    tables = {"campaigns": ROUNDS, "plan": ROUNDS.assign(plan="x"), "routine": ROUTINE}
    options = ReadOptions(by=by, where={"district": [district]})
    found = read_with_programme({"serology": SERA} | tables, options)
    for kind in ("campaigns", "plan"):
        assert sorted(int(x) for own in found[kind].groups.values() for x in own.date) == years
        assert "--where district also keeps row 2, for every group." in found[kind].notes
    routine = found["routine"].groups
    assert routine.get(district, routine.get("all")).mcv1 == pytest.approx([coverage])


def test_all_is_an_ordinary_value_in_a_column_that_names_no_place():
    rounds = ROUNDS.rename(columns={"district": "funder"})
    options = ReadOptions(where={"district": ["A"], "campaigns:funder": ["B"]})
    found = read_with_programme({"serology": SERA, "campaigns": rounds}, options)
    assert found["campaigns"].groups["all"].date.astype(int).tolist() == [2019]


@pytest.mark.parametrize(("role", "when"), [("survey_year", 2015), ("sample_date", "2015-06-20")])
def test_a_survey_date_must_be_near_the_tables_own(role, when):
    sera = {"serology": SERA.drop(columns=["year", "district"])[:1].assign(**{role: when})}
    with pytest.raises(InputError, match="has sera of 2015, over a year from --survey-date"):
        read_with_programme(sera, ReadOptions(), survey_date=2020.7)
    for options, date in [(ReadOptions(), 2016.1), (ReadOptions(column={role: ""}), 2020.7)]:
        found = read_with_programme(sera, options, survey_date=date)
        assert found["serology"].groups["all"].tested.sum() == 9


def test_one_survey_date_cannot_serve_groups_that_are_distant_surveys():
    sera = SERA.drop(columns="district").assign(year=[2010, 2015, 2020])
    with pytest.raises(InputError, match="has sera of 2010, 2015, over a year"):
        read_with_programme({"serology": sera}, ReadOptions(by="year"), survey_date=2020.5)


@pytest.mark.parametrize("kind", ["campaigns", "routine"])
@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("Area", {"by": "district"}),
        ("lieu", {"by": "district"}),
        ("district", {"pool": ["district"]}),
        ("district", {"where": {"serology:district": ["B"]}}),
    ],
)
def test_one_places_rows_are_not_applied_to_anothers_sera(kind, header, options):
    rows = {"campaigns": ROUNDS, "routine": ROUTINE}[kind][1:2].rename(columns={"district": header})
    tables = {"serology": SERA, kind: rows}
    with pytest.raises(InputError, match=r'names "A", but its rows would be applied to .* of "B"'):
        read_with_programme(tables, ReadOptions(**options))
    meant = options | {"where": options.get("where", {}) | {f"{kind}:{header}": ["A"]}}
    assert list(read_with_programme(tables, ReadOptions(**meant))[kind].groups) == ["all"]
    if "by" in options:
        named = ReadOptions(**options, column={f"{kind}:district": header})
        assert list(read_with_programme(tables, named)[kind].groups) == ["A"]


@pytest.mark.parametrize("named", [{"province": "A"}, {"country": "Z"}, {"area": "National"}])
def test_a_place_that_holds_all_the_sera_serves_every_group(named):
    rounds = ROUNDS[:1].drop(columns="district").assign(**named)
    tables = {"serology": SERA.assign(province="A"), "campaigns": rounds}
    found = read_with_programme(tables, ReadOptions(by="district"))
    assert list(found["campaigns"].groups) == ["all"]


def test_a_place_with_no_campaign_is_told_to_leave_the_table_out():
    options = ReadOptions(where={"district": ["C"]})
    with pytest.raises(InputError, match="had no campaign, leave out --campaigns"):
        read_with_programme({"serology": SERA, "campaigns": ROUNDS[1:]}, options)
