"""What a written age covers."""

import pytest

from tests.inputs.reading import rows, table


def counts(ages, header="age"):
    return table(f"{header};pos;tot", [f"{age};1;2" for age in ages.split("|")])


def spans(dataset):
    return [row[:2] for row in rows(dataset)]


@pytest.mark.parametrize(
    ("header", "ages", "expected"),
    [
        ("age", "7|0", [(0, 1), (7, 8)]),
        ("age", "0.5|1,5|3", [(0.5, 0.5), (1.5, 1.5), (3, 3)]),
        ("age_group", "<1|1-4|5–9", [(0, 1), (1, 5), (5, 10)]),
        ("age_group", "0-5|5-10", [(0, 5), (5, 10)]),
        ("age_group", "0-1|1-2|2-5", [(0, 1), (1, 2), (2, 5)]),
        ("age_group", "<5|5-10|10+", [(0, 5), (5, 10), (10, 20)]),
        ("age_group", "10-15|>15", [(10, 16), (16, 32)]),
        ("age_group", "10-14|>15", [(10, 15), (15, 30)]),
        ("age_group", "[0,5)|[5, 10[|10-<15|[15,19]", [(0, 5), (5, 10), (10, 15), (15, 20)]),
        ("age_group", "≤4|5 to 9|≥70", [(0, 5), (5, 10), (70, 80)]),
        ("age_group", "9-11 months|1-4|5-9 years", [(0.75, 1), (1, 5), (5, 10)]),
        ("age_group", "6 months-4 years", [(0.5, 5)]),
        ("Tranche d'âge", "moins d'1 an|1 à 4 ans|15 ans et plus", [(0, 1), (1, 5), (15, 30)]),
        ("Age group (months)", "6-11|12-23", [(0.5, 1), (1, 2)]),
        ("age_min;age_max", "1;4|5;9|10;10", [(1, 5), (5, 10), (10, 11)]),
        ("age_min;age_max", "0;5|5;10|10;", [(0, 5), (5, 10), (10, 20)]),
        ("age_min_months;age_max_months", "6;11|12;17", [(0.5, 1), (1, 1.5)]),
        ("age_months", "6|11", [(0.5, 7 / 12), (11 / 12, 1)]),
        ("age", "6 mois|1y 6m|2", [(0.5, 7 / 12), (1.5, 19 / 12), (2, 3)]),
        ("age;age_unit", "6;M|2;Y", [(0.5, 7 / 12), (2, 3)]),
        ("age;Unité", "6;mois|2;ans", [(0.5, 7 / 12), (2, 3)]),
        ("age;sex", "6;M|2;M", [(2, 3), (6, 7)]),
        ("age;age_months", "0;6|2;", [(0.5, 7 / 12), (2, 3)]),
    ],
)
def test_forms(read, header, ages, expected):
    assert spans(read(counts(ages, header))) == [(round(a, 6), round(b, 6)) for a, b in expected]


def test_the_unit_in_the_table_wins_over_the_option(read):
    assert spans(read(counts("6-11"), age_unit="months")) == [(0.5, 1)]
    assert spans(read(counts("6-11", "age_years"), age_unit="months")) == [(6, 12)]
    assert spans(read("age;pos;tot / (months);n;n / 6-11;1;2")) == [(0.5, 1)]


def test_a_few_fractions_are_ambiguous(read, refused):
    text = counts("1|2|3.5")
    refused(text, 'row 4, column "age"', "--ages completed", "--ages exact")
    assert spans(read(text, ages="completed")) == [(1, 2), (2, 3), (3, 4)]
    assert spans(read(text, ages="exact")) == [(1, 1), (2, 2), (3.5, 3.5)]


def test_intervals_closed_on_the_right_are_ambiguous(read, refused):
    text = counts("(0,5]|(5,10]")
    refused(text, 'row 2, column "age"', "--ages")
    assert spans(read(text, ages="exact")) == [(0, 5), (5, 10)]
    assert spans(read(text, ages="completed")) == [(1, 6), (6, 11)]


@pytest.mark.parametrize(
    ("ages", "reading"),
    [("7", "completed years"), ("7.5", "exact years"), ("0-5|5-10", "end where the next begins")],
)
def test_the_reading_is_stated(read, ages, reading):
    assert reading in " ".join(read(counts(ages)).notes)


@pytest.mark.parametrize(
    ("header", "ages", "parts"),
    [
        ("age", "0-4|3-9", ['row 3, column "age"', 'overlaps "0-4" in row 2']),
        ("age", "0-4|5-9|0-9", ["overlaps", "subtotal"]),
        ("age", "0-4|2", ["row 3", "overlaps"]),
        ("age", "04-Jan|10-14", ['row 2, column "age"', "turned into a date"]),
        ("age", "<1|oct-14", ["row 3", "turned into a date"]),
        ("age", "<1|45421", ["row 3", "turned into a date"]),
        ("age", "<1|01/04/2024", ["row 3", "turned into a date"]),
        ("age", "-1|2", ['row 2, column "age"', "negative"]),
        ("age", "9-5", ["row 2", "ends before it begins"]),
        ("age", "1|adult", ["row 3", "not an age", "1-4"]),
        ("age", "1||3", ["row 3", "empty", "NA if unknown"]),
        ("age_min;age_max", "1-4;5", ['column "age_min"', "one number"]),
        ("age;age_months", "2;60", ['row 2, column "age_months"', "differs"]),
        ("age;age_months", "1;14|3;2", ['row 3, column "age_months"']),
        ("age_years;unit", "9;months|2;years", ['row 2, column "unit"', "--column age_unit="]),
        ("age", "0-1|2-4|5-10|10-15", ["row 5", "overlaps"]),
        ("age", "6m|9m|12|18", ["no unit"]),
        ("age;age_unit", "2;x", ['row 2, column "age_unit"', "unit of age"]),
        ("age_group", "1|2|3", ["codes of groups", "--column age=age_group"]),
        ("age", "6-11 months|12-23|24-59", ["no unit", "--age-unit"]),
        ("age", "6-11|12-23|24-59 months", ["no unit", "--age-unit"]),
    ],
)
def test_refusals(refused, header, ages, parts):
    refused(counts(ages, header), *parts)


@pytest.mark.parametrize("layout", ["Children aged 6-59 months / {}", "{} /  / Note: âge en mois"])
def test_a_unit_in_a_title_or_note_is_asked_about(read, refused, layout):
    text = layout.format(counts("6-11"))
    refused(text, "has no unit", "--age-unit months")
    assert spans(read(text, age_unit="months")) == [(0.5, 1)]


@pytest.mark.parametrize(
    ("ages", "parts"),
    [
        ("10-14|15+", ['"15+" was closed at 30']),
        ("1|2|99", ["age 99", "unknown"]),
        ("0|1|5|10|15", ["single ages", "0-4"]),
        ("2|7|12|17", ["single ages"]),
        ("6-11|12-23|24-59", ["6 to 59", "--age-unit months"]),
    ],
)
def test_warnings(warned, ages, parts):
    warned(counts(ages), *parts)


def test_the_very_old_are_no_code_among_the_old(read):
    assert read(counts("71|86|99")).warnings == ()


def dated(*pairs):
    return table("dob;sample_date;status", [f"{pair};1" for pair in pairs])


@pytest.mark.parametrize(
    "pair",
    [
        "2016-03-25;2020-03-25 14:30",
        "25/03/2016;25.3.2020",
        "3/25/2016;03/25/2020",
        "25 mars 2016;Mar 25, 2020",
        "42454;20200325",
    ],
)
def test_ages_from_dates(read, pair):
    assert spans(read(dated(pair))) == [(4, 4)]


def test_completed_age_turns_on_the_birthday(read):
    text = dated("2015-03-25;2020-03-24", "2015-03-25;2020-03-25")
    assert spans(read(text, ages="completed")) == [(4, 5), (5, 6)]


def test_one_date_settles_the_order_of_day_and_month(read):
    assert spans(read(dated("01/02/2016;13/02/2016"))) == [(round(12 / 365.25, 6),) * 2]


@pytest.mark.parametrize(
    ("pairs", "parts"),
    [
        (["01/02/2016;03/04/2020"], ['row 2, column "dob"', "day or the month", "YYYY-MM-DD"]),
        (["25/03/16;25/03/2020"], ['row 2, column "dob"', "not a full date"]),
        (["2021-01-01;2020-01-01"], ["row 2", "after the sample date"]),
        (["1900-01-01;2019-01-01"], ["row 2", "no date"]),
        (["1899-12-30;2021-01-01"], ["row 2", "over 120"]),
        (
            [f"{day};2020-06-20" for i in (1, 2, 3) for day in (f"2016-0{i}-05", f"2{i}/05/2016")],
            ['column "dob"', "mistakes the day for the month"],
        ),
    ],
)
def test_refused_dates(refused, pairs, parts):
    refused(dated(*pairs), *parts)
