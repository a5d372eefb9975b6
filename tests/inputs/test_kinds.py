"""Results, counts, and the rules of each kind of table."""

import pytest

from analysis.antigens import STATES
from tests.inputs.reading import rows, table


def people(results, header="status"):
    return table(f"age;{header}", [f"1;{result}" for result in results.split("|")])


@pytest.mark.parametrize(
    "pair",
    [
        "1|0",
        "1,0|0,0",
        "pos|NEG",
        "Yes|no",
        "+|-",
        "+|−",
        "Positif|Négatif",
        "oui|non",
        "TRUE|FALSE",
        "P|N",
        "reactive|non-reactive",
        "immune|susceptible",
    ],
)
def test_words_for_results(read, pair):
    assert rows(read(people(f"{pair}|{pair.split('|')[0]}"))) == [(1, 2, 2, 3)]


@pytest.mark.parametrize(
    ("rule", "counts", "dropped"),
    [("drop", (2, 3), 2), ("positive", (4, 5), 0), ("negative", (2, 5), 0)],
)
@pytest.mark.parametrize(
    "text",
    [
        people("pos|pos|neg|douteux|+/-"),
        "age,pos,neg,equivocal / 1,2,1,2",
        "age,pos,equivocal,tested / 1,2,2,5",
    ],
)
def test_equivocal_results(read, text, rule, counts, dropped):
    dataset = read(text, equivocal=rule)
    assert rows(dataset) == [(1, 2, *counts)]
    assert dataset.left_out.get("people with an equivocal result", 0) == dropped


def test_everyone_is_used_or_counted_as_left_out(warned):
    text = "area,age,status / A,1,pos / A,1,neg / A,1, / A,1,not done / A,NA,pos / ,1,pos"
    dataset = warned(text, "67% of the people were left out", by="area")
    assert (dataset.rows_read, rows(dataset, "A")) == (6, [(1, 2, 1, 2)])
    assert dataset.left_out == {
        "people with no result": 2,
        "people with no age": 1,
        "people with no group": 1,
    }


def test_unknown_codes_must_be_explained(read, refused):
    text = people("1|2|2|9")
    refused(text, 'row 3, column "status"', "row 5", "--value negative=2")
    refused(text, 'row 2, column "status"', value={"positive": 2, "missing": 9})
    refused(text, "two meanings", value={"positive": 2, "negative": 2})
    refused(text, 'meaning "maybe"', value={"maybe": 2})
    assert rows(read(text, value={"positive": 2, "negative": 1, "missing": 9})) == [(1, 2, 2, 3)]


@pytest.mark.parametrize("code", ["", "ND"])
def test_a_missing_result_may_be_the_negative_one(read, refused, code):
    text = people(f"1|{code}|1")
    refused(text, 'row 3, column "status"', f"--value negative={code} ")
    assert rows(read(text, value={"negative": code})) == [(1, 2, 2, 3)]
    assert rows(read(text, value={"missing": code})) == [(1, 2, 2, 2)]


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("age,pos,tot / 1,11,10", ['row 2, column "pos"', "more than the 10", "exchanged"]),
        ("age,pos,tot / 1,-1,10", ['row 2, column "pos"', "negative", "correct it"]),
        ("age,pos,tot / 1,0.3,10", ['row 2, column "pos"', "whole number", "not shares"]),
        ("age,pos,tot / 1,3,1e30", ['row 2, column "tot"', "too large"]),
        ("age,pos,tot / 1,3 (30%),10", ['row 2, column "pos"', "figures alone"]),
        ("age,pos,tot / 1,,10", ['row 2, column "pos"', "0 for none"]),
        ("age,pos,neg,tot / 1,3,5,10", ['row 2, column "tot"', "not the sum"]),
        ("age,pos,tot,x / 1,3,10, /  / Older than ten,5,10,", ["row 4", "not an age"]),
        (people("1|0|0.9999999"), ["row 4", "not a known result"]),
        ("age,pos,n / 1,1,3 / 1,0,7", ["only 0 and 1", "--column status=pos"]),
        (people("pos|-|neg"), ['row 3, column "status"', "not a known result"]),
        (people("vaccinated|unvaccinated"), ["not a known result"]),
        (people("|".join(map(str, range(100, 120))), "IgG"), ["--cutoff"]),
        (people("|NA"), ["no row can be used", "2 people with no result"]),
        (
            "age,status,enfants / 1,pos,3 / 1,neg,7 / 2,pos,8 / 2,neg,4",
            ['"enfants" may', "--column n_sample=enfants"],
        ),
    ],
)
def test_refused_serology(refused, text, parts):
    refused(text, *parts)


def test_a_column_of_the_susceptible_is_not_read_upside_down(read, refused):
    text, column = people("yes|yes|no", "susceptible"), {"status": "susceptible"}
    refused(text, "opposite", column=column)
    dataset = read(text, column=column, value={"negative": "yes", "positive": "no"})
    assert rows(dataset) == [(1, 2, 1, 3)]


def test_survey_years_stay_apart(read, refused):
    expected = [(1, 2, 1, 1, 2001), (1, 2, 0, 1, 2002)]
    assert rows(read("year,age,status / 2002,1,0 / 2001,1,1", "years")) == expected
    assert rows(read("date,age,status / 2002-01-01,1,0 / 2001-12-31,1,1", "years")) == expected
    refused("age,pos,tot / 1,3,10", "survey_year is missing", kind="years")
    refused(
        "year,age,pos,tot / 2001-3,1,3,10", 'row 2, column "year"', "four figures", kind="years"
    )


@pytest.mark.parametrize(
    "text",
    [
        "age,n_vaccinated,n_sample / 1,2,3",
        "age,vaccinated,unvaccinated / 1,2,1",
        "Âge;Vaccinés;Enquêtés / 1;2;3",
        people("yes|no|yes", "vaccinated"),
        people("1|0|1|", "MCV1"),
        people("Vacciné|Non vacciné|vaccinée|Inconnu", "Statut vaccinal"),
    ],
)
def test_vaccination(read, text):
    assert rows(read(text, "vaccination")) == [(1, 2, 2, 3)]


def test_doses_are_not_taken_for_answers(refused):
    refused(people("0|1|2", "vaccinated"), "row 4", "--value", kind="vaccination")
    household = table("age,vaccinated,total", [f"{i % 3},{i % 2},{2 + i % 4}" for i in range(24)])
    refused(household, "only 0 and 1", kind="vaccination")


@pytest.mark.parametrize(
    "text",
    [
        "age,cases / 4,1 / 1,2 / 3,2",
        "age,boys,girls,total / 1,1,1,2 / 3,0,2,2 / 4,1,0,1",
        "age / 1 / 3 / 3 / 1 / 4",
        "N,age / 1,1 / 2,3 / 3,3 / 4,1 / 5,4",
        "age / 1 / 18 months / 3.5 / 3 / 4",
    ],
)
def test_cases_fill_absent_ages(read, text):
    assert rows(read(text, "cases")) == [(1, 2, 2), (2, 3, 0), (3, 4, 2), (4, 5, 1)]


def test_an_open_group_of_cases_holds_the_old(read):
    dataset = read("age,cases / 0-4,9 / 10-14,2 / 15+,1", "cases")
    assert rows(dataset) == [(0, 5, 9), (5, 10, 0), (10, 15, 2), (15, 80, 1)]
    assert "closed at 80" in " ".join(dataset.notes)


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("age,rougeole / 1,30 / 2,12 / 3,7", ['"rougeole" may', "--column cases=rougeole"]),
        ("age,sex,value / 1,M,30 / 1,F,2 / 2,M,20", ['"value" may']),
        ("age,2018,2019 / 1,30,2 / 2,20,1", ['"2018" may']),
        ("age,case / 1,1 / 1,0 / 2,1", ['"case" has several values', "--where"]),
        ("age_group / 0-4 / 5-9 / 10-14", ["cases is missing"]),
        ("age,cases / 1,3 / 2,", ['row 3, column "cases"', "0 for none"]),
        ("age,cases / 0.5,3 / 1.5,2", ['row 2, column "age"', "--ages completed"]),
        ("age,pos,tot / 1,3,10 / 2,8,12", ["may count people tested"]),
        (table("N,age", [f"{i * 37 % 101},{i % 7}" for i in range(25)]), ["number the rows"]),
    ],
)
def test_refused_cases(refused, text, parts):
    refused(text, *parts, kind="cases")


def test_population(read, refused, warned):
    text = "age_group,population / 5+,900.5 / 0-4,100"
    assert rows(read(text, "population")) == [(0, 5, 100), (5, 80, 900.5)]
    refused("age,population / 0-4,1 / 10-14,1", "no row from age 5 to 10", kind="population")
    warned(f"Population (thousands) /  / {text}", "single people", kind="population")
    warned("age,population / 0-4,32.5 / 5+,67.5", "shares or thousands", kind="population")
    warned("age,population / 0-4,412.500 / 5+,900", "shares or thousands", kind="population")


@pytest.mark.parametrize("letters", ["+-", "pn", "PN", "+−"])
def test_trivariate_counts_are_matched_by_name(read, letters):
    names = [state.translate(str.maketrans("+-", letters)) for state in reversed(STATES)]
    text = f"{','.join(names)},birth_cohort,survey_year / 8,7,6,5,4,3,2,1,1990,2002"
    assert rows(read(text, "trivariate")) == [(2002, 1990, 1, 2, 3, 4, 5, 6, 7, 8)]


def test_trivariate_line_list(read):
    lines = ["2002,12,-,+,-", "2002,12,-,+,-", "2002,12,+,-,+", "2002,12,+,+,"]
    dataset = read(table("année,âge,rubéole,rougeole,oreillons", lines), "trivariate")
    (row,) = rows(dataset)
    assert row[:2] == (2002, 1990)
    assert {s: n for s, n in zip(STATES, row[2:], strict=True) if n} == {"+--": 2, "-++": 1}
    assert dataset.left_out == {"people with no result": 1}


EIGHT = ",".join(STATES)
ONES = ",".join("1" * 8)


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (f"year,age,{EIGHT[:-4]} / 2002,3,{ONES[:-2]}", ["--- or nnn is missing"]),
        (f"age,{EIGHT} / 3,{ONES}", ["survey_year is missing"]),
        (f"year,age,{EIGHT} / 2002,1-4,{ONES}", ['row 2, column "age"', "single years"]),
        (f"year,cohort,{EIGHT} / 2002,2003,{ONES}", ['row 2, column "cohort"', "after the survey"]),
        (f"year,cohort,{EIGHT} / 2002,84,{ONES}", ['row 2, column "cohort"', "four figures"]),
        (f"year,age,{EIGHT} / 2002,3,{ONES[:-1]}", ['row 2, column "---"', "0 for none"]),
        (
            "year,age,measles,mumps,rubella,kids / 2002,3,1,1,1,40 / 2002,3,0,0,0,7 / "
            "2002,3,1,0,1,9",
            ['"kids" may'],
        ),
    ],
)
def test_refused_trivariate(refused, text, parts):
    refused(text, *parts, kind="trivariate")


def test_trivariate_total_is_checked(warned):
    text = f"year,age,{EIGHT},total / 2002,3,{ONES},8 / 2002,4,{ONES},9"
    warned(text, '"total" in row 3', kind="trivariate")


def test_incidence(read, warned):
    text = "Jour;Cas / 14;9 / 7;2 / 21;4 / Total;15"
    assert rows(read(text, "incidence")) == [(0, 7, 2), (7, 14, 9), (14, 21, 4)]
    warned("day,cases / 7,2 / 14,9 / 28,4", "not evenly spaced", kind="incidence")
    cumulative = "day,cases / 1,2 / 2,20 / 3,90 / 4,110 / 5,112"
    warned(cumulative, "running totals", kind="incidence")


@pytest.mark.parametrize(
    ("text", "options", "parts"),
    [
        ("day,cases / 45000,2", {}, ['row 2, column "day"', "Count the days"]),
        ("day,cases / 7,", {}, ['row 2, column "cases"', "0 for none"]),
        ("month,day,cases / 1,1,2 / 1,2,5 / 2,1,3", {}, ['each value of "month"']),
    ],
)
def test_refused_incidence(refused, text, options, parts):
    refused(text, *parts, kind="incidence", **options)
