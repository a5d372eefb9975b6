"""Made-up files in the style of REDCap, DHIS2, Stata, R and WHO, from tests/cases.

Each is followed by other files with the same fault, in other words.
"""

import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from analysis import fit_catalytic, fit_seir
from analysis.errors import InputError
from analysis.inputs.check import check
from analysis.inputs.layout.spellings import name_finder
from analysis.inputs.options import ReadOptions
from analysis.inputs.together import read_together
from tests.inputs.reading import every_row, rows, table

CASES = Path(__file__).parents[1] / "cases"
CLEAN = [(1, 2, 3, 10), (2, 3, 8, 12)]


def reheaded(name, header):
    return header.encode() + b"\n" + (CASES / name).read_bytes().split(b"\n", 1)[1]


def estimate(result, parameter):
    return result.estimates.set_index("parameter").loc[parameter, "estimate"]


def formatted(column, number_format):
    def edit(book):
        for cell in book["S"][column][1:]:
            cell.number_format = number_format

    return edit


@pytest.mark.parametrize(
    ("name", "options", "foi"),
    [
        ("months_spanish.csv", {"column": {"age": "Edad (meses)"}}, 0.404),
        ("months_short.csv", {}, 0.404),
        ("percent_above.csv", {}, 0.247),
        ("percent_title.csv", {"column": {"percent_seropositive": "positive"}}, 0.247),
        ("repeat_visits.csv", {"where": {"redcap_event_name": "baseline_arm_1"}}, 0.404),
    ],
)
def test_the_force_of_infection(name, options, foi):
    found = fit_catalytic(CASES / name, model="constant", quiet=True, **options)
    assert estimate(found, "foi") == pytest.approx(foi, abs=5e-4)


# Units of age


@pytest.mark.parametrize(
    "header",
    [
        *("idade_meses", "age_m", "age_mon", "Age (m)", "EdadEnMeses", "agemons", "Âge [mois]"),
        *("Alter (Monate)", "umur_bulan", "child_age_mnths", "hv_AgeM", "RIDAGEMN"),
    ],
)
def test_months_in_a_named_header(read, header):
    expected = rows(read(reheaded("months_short.csv", "age_months,status")))
    found = read(reheaded("months_short.csv", f"{header},status"), column={"age": header})
    assert (rows(found), found.warnings) == (expected, ())


@pytest.mark.parametrize(
    "header", ["aged", "Edad (años)", "groupe d'âge", "idade_anos", "age_at_day0"]
)
def test_years_stay_years(read, header):
    assert rows(read(f"{header},pos,tot / 1-4,3,10", column={"age": header})) == [(1, 5, 3, 10)]


def test_an_unknown_unit_is_asked_for(read, refused, warned):
    text, column = "Ikä (kk),pos,tot / 6,3,10", {"age": "Ikä (kk)"}
    refused(text, '"kk"', "--age-unit months", column=column)
    assert rows(read(text, column=column, age_unit="months"))[0][0] == 0.5
    warned("yas_ay,pos,tot / 6,3,10", "no known unit", column={"age": "yas_ay"})
    refused("Niños de 6 a 59 meses / edad,pos,tot / 6,3,10", "has no unit")
    refused("age,pos,tot / 60,3,10 /  / Note: age in weeks", "has no unit")
    assert rows(read("months,, / age,pos,tot / 6,3,10"))[0][0] == 0.5
    assert rows(read("Weeks,12, / age,pos,tot / 6,3,10"))[0][0] == 6
    assert rows(read("age,age_m,pos,tot / 6,31,3,10"))[0][0] == 6


@pytest.mark.parametrize("shown", ['0" months"', '#,##0\\ "meses"', "0\\m", '0 "mo.";\\-0'])
def test_a_unit_in_the_cell_format(read, workbook, shown):
    path = workbook(formatted("A", shown), S=[["age", "pos", "tot"], [6, 3, 10]])
    assert rows(read(path)) == [(0.5, round(7 / 12, 6), 3, 10)]


@pytest.mark.parametrize("header", ["Age (kk),status", "Age of child,IgG", "age at visit;result"])
def test_a_space_inside_a_header_is_no_separator(refused, header):
    mark = ";" if ";" in header else ","
    refused(f"{header} / 5{mark}1 / 7{mark}0", f'"{header.split(mark)[0]}", ', "--column age=")


def test_years_and_months_of_a_case_list(read):
    people = pd.read_csv(CASES / "years_and_months.csv")
    cases = read(CASES / "years_and_months.csv", "cases").groups["all"]
    ages = people["AgeInYears"] + people["AgeInMonths"] / 12
    edges = np.append(cases.age_min, cases.age_max[-1])
    assert cases.cases.tolist() == np.histogram(ages + 1e-9, edges)[0].tolist()
    assert (cases.age_max - cases.age_min)[cases.age_min >= 1].tolist() == [1] * 14


@pytest.mark.parametrize(
    ("text", "months"),
    [
        ("edad_años,edad_meses,pos,tot / 2,6,1,2 / 1,0,1,2 / 0,9,1,2 / 3,1,1,2", [9, 12, 30, 37]),
        ("Âge (ans),Âge (mois),pos,tot / 4,0,1,2 / 0,18,1,2 / 7,0,1,2", [18, 48, 84]),
        ("idade_anos,idade_meses,pos,tot / 2,30,1,2 / 0,5,1,2 / 6,,1,2", [5, 30, 72]),
    ],
)
def test_years_beside_months(read, text, months):
    assert [round(12 * row[0]) for row in rows(read(text))] == months


def test_age_from_the_birth_year(warned):
    found = warned(CASES / "birth_year.csv", "give or take one")
    assert rows(found) == [(1, 3, 4, 40), (5, 7, 11, 40), (10, 12, 18, 40), (19, 21, 26, 40)]
    assert check(CASES / "birth_year.csv").kind == "serology"


@pytest.mark.parametrize(
    "text",
    [
        "Año;Año de nacimiento;Positivos;Total / 2020;2013;1;1",
        "yob,sample_date,status / 2013,2020-11-03,pos",
        "cohorte de naissance,année,résultat / 2013,2020,positif",
    ],
)
def test_other_birth_years(read, text):
    assert rows(read(text)) == [(6, 8, 1, 1)]


def test_birth_years_of_two_surveys_are_not_pooled(read, refused):
    text = "year,yob,pos,tot / 2010,2005,1,4 / 2020,2015,2,4"
    refused(text, '"year" has several values')
    assert rows(read(text, "years")) == [(4, 6, 1, 4, 2010), (4, 6, 2, 4, 2020)]


# Dates that have lost their format


def test_days_since_1960_are_not_taken_for_excels(refused):
    refused(CASES / "stata_dates.csv", 'column "dob"', "1961-07-30", "Excel", "2021-07-31", "Stata")


@pytest.mark.parametrize(
    ("text", "kind", "origin"),
    [
        ("fecha_nacimiento,fecha_muestra,resultado / 18500,2023-06-15,1", "serology", "as in R"),
        ("date de naissance,date,IgG / 2019-01-01,23176,1", "serology", "Stata"),
        ("sample_date,age,status / 23176,4,1", "years", "Stata"),
    ],
)
def test_other_unformatted_dates(refused, text, kind, origin):
    refused(text, "count of days", origin, kind=kind)


def test_an_origin_that_is_settled_or_cancels_out(read):
    assert rows(read("dob,date,status / 21715,23176,1"))[0][0] == 4
    assert rows(read("dob,date,status / 21715,2023-06-15,1 / 43631,2023-06-15,1"))[0][0] == 4


# Epidemic curves

CURVE = [1, 2, 5, 11, 24, 50, 92, 130, 120, 75, 35, 14, 5, 2]
WEEKLY = [(7 * week, 7 * week + 7, cases) for week, cases in enumerate(CURVE)]
MONDAYS = [datetime.date(2021, 11, 1) + datetime.timedelta(7 * week) for week in range(14)]


def test_r0_from_weeks():
    periods = {"population": 600, "latent_days": 8, "infectious_days": 5}
    found = fit_seir(CASES / "epidemic_weeks.csv", column={"day": "absweek"}, quiet=True, **periods)
    assert estimate(found, "r0") == pytest.approx(3.08, abs=0.005)


@pytest.mark.parametrize("name", ["epidemic_weeks.csv", "epidemic_dates.csv"])
def test_weeks_and_dates_give_one_curve(read, name):
    assert rows(read(CASES / name, "incidence")) == WEEKLY
    assert rows(check(CASES / name).dataset) == WEEKLY


@pytest.mark.parametrize(
    ("header", "times", "named"),
    [
        ("Semana epidemiológica", range(1, 15), False),
        ("SE", range(1, 15), False),
        ("outbreak_wk", range(1, 15), True),
        ("Woche", range(1, 15), True),
        ("time", [f"{week} weeks" for week in range(1, 15)], True),
        ("epiweek", [f"W{week:02}" for week in range(1, 15)], False),
        ("Period", [f"{day:%GW%V}" for day in MONDAYS], True),
        ("week", [f"{day:%G%V}" for day in MONDAYS], False),
        ("year,week", [f"{day:%G,%V}" for day in MONDAYS], False),
        ("Week ending", [f"{day:%d/%m/%Y}" for day in MONDAYS], False),
        ("Fecha de notificación", [f"{day:%d %b %Y}" for day in MONDAYS], False),
    ],
)
def test_other_time_columns(read, header, times, named):
    text = table(f"{header},casos", map("{},{}".format, times, CURVE))
    found = read(text, "incidence", column={"day": header} if named else {})
    assert (rows(found), found.warnings) == (WEEKLY, ())


@pytest.mark.parametrize("header", ["Date", "id,age,date_of_onset", "Data de início dos sintomas"])
def test_one_row_a_case(read, header):
    dates = np.repeat(MONDAYS, CURVE)
    lines = [
        f"c{i},{i % 9},{day}" if "," in header else f"{day:%d %B %Y}" for i, day in enumerate(dates)
    ]
    assert rows(read(table(header, lines), "incidence")) == WEEKLY


def test_days_without_a_case_have_none(read):
    text = "onset date / 2021-03-04 / 2021-03-01 / 2021-03-04 / NA"
    found = read(text, "incidence")
    assert rows(found) == [(0, 1, 1), (1, 2, 0), (2, 3, 0), (3, 4, 2)]
    assert found.left_out == {"people with no date": 1}


@pytest.mark.parametrize(
    ("text", "options", "part"),
    [
        ("biweek,cases / 1,1 / 2,4", {"column": {"day": "biweek"}}, "not in days"),
        ("day,cum_cases / 1,1 / 2,4", {"column": {"cases": "cum_cases"}}, "running totals"),
        ("date,cases / Jan 2021,1", {}, "full date"),
        ("week,cases / 51,1 / 52,4 / 1,9 / 2,3", {}, "New Year"),
        ("Weekly cases / t,cases / 1,1 / 2,4", {"column": {"day": "t"}}, "has no unit"),
        ("date,sick / 2021-03-01,4 / 2021-03-02,9 / 2021-03-02,1", {}, "--column cases=sick"),
    ],
)
def test_unclear_curves(refused, text, options, part):
    refused(text, part, kind="incidence", **options)


# Percentages


def test_a_title_of_percentages_is_asked_about(read, refused):
    path = CASES / "percent_title.csv"
    refused(path, "Percentage seropositive", "--column percent_seropositive=positive")
    refused(path, "percentages", column={"pos": "positive"})
    assert rows(read(path, column={"percent_seropositive": ""}))[0] == (1, 2, 30, 200)


@pytest.mark.parametrize(
    "text",
    [
        "Porcentaje de positivos por edad / edad,muestras,positivos / 1,200,30",
        "age,tot,pos / 1,200,30 /  / Note: results are in per cent",
        "Positivity per 100 tested / age,pos,tot,% vaccinated / 1,30,200,80",
        "age,pos,tot,unit / 1,30,200,%",
        "Séropositifs (%) / age,pos,neg / 1,30,70 / 2,45,55",
    ],
)
def test_other_titles_of_percentages(refused, text):
    refused(text, "speaks of percentages")


@pytest.mark.parametrize(
    "text",
    [
        "Percentage positive / age,pos,tot,x / 1,3,10,30 / 2,8,12,66.7",
        "Percentage positive / age,pos,neg / 1,3,7 / 2,8,4",
        "Percentage positive / age,No. positive,tot / 1,3,10 / 2,8,12",
        "Assay with 98% sensitivity / age,pos,tot / 1,3,10 / 2,8,12",
        "edad;Seroprevalencia (%);Muestras / 1;30,0;10 / 2;66,7;12",
        "age,% positive,n / years,%,- / 1,30,10 / 2,67,12",
        "age,positive,tested / 1,30%,10 / 2,67 %,12",
        "age,proportion positive,sample size / 1,0.3,10 / 2,0.667,12",
        "age,% positive,n / 1,0.3,10 / 2,0.667,12",
    ],
)
def test_the_file_settles_counts_or_shares(read, text):
    found = read(text)
    assert (rows(found), found.warnings) == (CLEAN, ())


def test_a_percentage_with_its_sample_size(read):
    found = check(CASES / "percent_and_size.csv")
    assert [row[2] for row in rows(found.dataset)] == [30, 60, 63]
    assert rows(read("age,IgG_pct,n / 1,30,10 / 2,67,12", column={"pos": "IgG_pct"})) == CLEAN
    assert rows(read("age,coverage,n / 1,30,10 / 2,67,12", "vaccination")) == CLEAN


@pytest.mark.parametrize(("shown", "values"), [("0%", (0.3, 2 / 3)), ('0"%"', (30, 67))])
def test_a_percentage_in_the_cell_format(read, workbook, shown, values):
    cells = [["age", "pos", "tot"], [1, values[0], 10], [2, values[1], 12]]
    assert rows(read(workbook(formatted("B", shown), S=cells))) == CLEAN


def test_shares_that_are_no_counts(refused, warned):
    refused("age,% of cases / 1,30", "percentages", kind="cases", column={"cases": "% of cases"})
    refused(",%,% / age,pos,neg / 1,30,70", "percentages")
    refused("age,% positive,n / 1,130,10", "between 0 and 100")
    refused("age,% positive,n / 1,0.5,1000 / 2,0.8,1000", "percentages or proportions")
    warned("age,% positive,n / 1,34.2,10", "weighted")


# R's row names


def test_r_row_names():
    summary = check(CASES / "r_write_table.csv").summary.iloc[0]
    assert summary[["people", "seropositive", "ages (years)"]].tolist() == [800, 268, "5 to 13"]


@pytest.mark.parametrize(
    "text",
    [
        '"age" "pos" "tot" / "7" 1 3 10 / "3" 2 8 12',
        '"edad","positivos","total" / "a",1,3,10 / "b",2,8,12',
        "tot;age;pos / 1;10;1;3 / 2;12;2;8",
        "pos\ttot\tage\tremarks / 1\t3\t10\t1\t / 2\t8\t12\t2\t",
        "age,pos,tot / 1,3,10, / 2,8,12,",
        "age;pos;tot;note; / 1;1;3;10;; / 2;2;8;12;; /  / Made in R",
    ],
)
def test_rows_longer_than_the_header(read, text):
    assert rows(read(text)) == CLEAN


def test_row_names_or_a_final_separator(refused, warned):
    warned("age,pos,tot,note, / 1,5,23,100, / 2,6,26,100,", "R's row names")
    refused("age;pos;tot;lab / 1;5;23;100; / 2;6;26;100;", "row.names = FALSE")
    refused("age,pos,tot,pct / 1,3,10,30,0 / 2,8,12,66,7", "decimal point")


@pytest.mark.parametrize(
    "text",
    [
        "age,pos,tot, / 1,5,23,100 / 2,6,26,100 / 3,7,31,100",
        "age,pos,tot, / 3,7,31,100 / 1,5,23,100 / 2,6,26,100",
        "tot,,age,pos / 23,100,1,5 / 26,100,2,6 / 31,100,3,7",
        ",tot,pos,age / 100,23,5,1 / 100,26,6,2 / 100,31,7,3",
    ],
)
def test_row_names_under_a_padded_header_get_a_warning_in_any_order(warned, text):
    warned(text, 'Column "age" counts 1, 2, 3', "row.names = FALSE")


@pytest.mark.parametrize(
    "text",
    [
        ",age,pos,tot / 0,1,3,10 / 1,2,8,12 / 2,3,9,11",
        ",age,pos,tot / 1,1,3,10 / 2,2,8,12 / 3,3,9,11",
        "age,pos,tot, / 1,3,10,0.3 / 2,8,12,0.67 / 3,9,11,0.82",
        "age,pos,tot, / 1,3,10,checked / 2,8,12, / 3,9,11,",
    ],
)
def test_other_columns_with_no_header_get_none(read, text):
    assert not read(text).warnings


def test_the_message_quotes_the_header(refused):
    refused(CASES / "r_row_names.csv", 'seems to be "lower.age.limit", "share_pos"')
    refused(",x,y / a,1,2 / b,3,4", 'seems to be "x", "y"')


# Several surveys, periods or visits


def test_cohort_plus_age_is_the_survey_year(read, refused):
    path = CASES / "two_surveys.csv"
    refused(path, '"birth_cohort" plus "age"', '"2005", "2020"', "--by survey_year")
    assert rows(read(path, by="survey_year"), "2020")[0] == (2, 3, 2, 50)
    assert rows(read(path, where={"survey_year": 2005}))[0] == (2, 3, 9, 50)
    assert rows(read(path, pool=["survey_year"]))[0] == (2, 3, 11, 100)
    assert {row[4] for row in rows(read(path, "years"))} == {2005, 2020}


@pytest.mark.parametrize(
    "text",
    [
        "ano de nascimento,idade,resultado / 2000,9,1 / 2000,10,0 / 2012,6,1",
        "yob,age_months,status / 2008,30,1 / 2016,30,0",
        "dob,age,status / 2001-05-04,9,1 / 2011-02-03,7,0",
    ],
)
def test_other_hidden_survey_years(refused, text):
    refused(text, '"2010", "2018"')


def test_one_survey_has_neighbouring_sums(read):
    assert read("yob,age,status / 2010,9,1 / 2010,10,0 / 2012,9,1").warnings == ()


def test_periods_are_years(read, refused):
    refused(CASES / "periods.csv", '"Period" has several values', "--pool Period", kind="cases")
    assert "--pool Period" in check(CASES / "periods.csv").dataset.warnings[0]
    assert rows(read(CASES / "periods.csv", "cases", where={"period": 202401}))[0] == (0, 1, 10)


def stacked(header, values):
    return table(f"{header},age,pos,tot", [f"{x},{age},{age},9" for x in values for age in (1, 2)])


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("pe", ("2019Q1", "2024Q1")),
        ("Kipindi", ("Januari 2019", "Machi 2024")),
        ("startdate", ("2019-01-01", "2024-01-01")),
        ("Saison", ("2018/19", "2021/22")),
        ("okres", [f"{year}{month:02}" for year in (2019, 2020, 2021) for month in range(1, 13)]),
    ],
)
def test_other_periods(refused, header, values):
    refused(stacked(header, values), f'"{header}" has several values')


@pytest.mark.parametrize(
    ("header", "values"), [("awamu", (1, 2)), ("Welle", ("vor", "nach")), ("pe", (201901, 201902))]
)
def test_any_column_that_repeats_the_ages_is_warned_of(warned, header, values):
    warned(stacked(header, values), f'"{header}" has several values', "pooled")


def test_a_measure_does_not_split_the_ages(read):
    lines = ["1,H,1,4,0.25", "1,M,2,6,0.33", "2,H,4,6,0.67", "2,M,4,6,0.67"]
    found = read(table("edad,sexo,positivos,total,x", lines))
    assert (rows(found), found.warnings) == (CLEAN, ())


def test_visits_are_not_people(refused):
    refused(CASES / "repeat_visits.csv", '"record_id"', "--where redcap_event_name=VALUE")


def visits(header, names, gap):
    ages = np.random.default_rng(1).integers(1, 40, 30)
    lines = [
        f"p{i},{name},{age + gap * visit},{(i + visit) % 2}"
        for visit, name in enumerate(names)
        for i, age in enumerate(ages)
    ]
    return table(f"{header},age,status", lines)


@pytest.mark.parametrize(
    ("header", "names", "gap"),
    [
        ("codigo,visita", ("basal", "control"), 0),
        ("Proband,Zeitpunkt", (1, 2, 3, 4), 1),
        ("mshiriki,ziara", ("kabla", "baada"), 5),
    ],
)
def test_other_visits(read, refused, header, names, gap):
    text, visit = visits(header, names, gap), header.split(",")[1]
    refused(text, f"--where {visit}=VALUE")
    assert len(read(text, by=visit).groups) == len(names)
    assert sum(row[3] for row in rows(read(text, pool=[visit]))) == 30 * len(names)


def test_visits_of_infants_or_on_many_dates(refused):
    ages = [(i, x, age) for i in range(30) for x, age in (("a", 9 + i % 4), ("b", 15 + i * 7 % 9))]
    refused(
        table("id,x,age_months,status", [f"{i},{x},{age},1" for i, x, age in ages]), "--where x="
    )
    lines = [f"{i},2020-0{month}-{i + 1:02},{i},1" for i in range(25) for month in (1, 6)]
    refused(table("pid,seen,age,status", lines), "several rows", "--pool pid")


@pytest.mark.parametrize("pair", ["ELISA,reactive,non-reactive", "immunity,immune,susceptible"])
def test_other_words_for_results_are_not_cases(write, pair):
    header, yes, no = pair.split(",")
    assert rows(check(write(f"age,{header} / 1,{yes} / 1,{no}")).dataset) == [(1, 2, 1, 2)]


def test_members_of_a_household_are_people(read):
    ages = np.random.default_rng(2).integers(1, 40, 90)
    lines = [f"{i // 3},{i % 3},{age},{i % 2}" for i, age in enumerate(ages)]
    assert read(table("kaya,mstari,age,status", lines)).warnings == ()
    boxes = [f"{i // 3},{i % 3},{age},{i % 2}" for i, age in enumerate(sorted(ages))]
    assert read(table("box,slot,age,status", boxes)).warnings == ()
    couples = [f"{i // 2},{'MF'[i % 2]},{age},1" for i, age in enumerate(ages.repeat(2))]
    assert read(table("couple,sex,age,status", couples)).warnings == ()


# Cases and results


def test_discarded_cases(read, refused):
    path, column = CASES / "discarded_cases.csv", {"age": "Edad"}
    refused(path, '"Clasificación" has several values', "--where", kind="cases", column=column)
    assert (
        read(path, "cases", where={"clasificacion": "confirmado"}).groups["all"].cases.sum() == 40
    )


@pytest.mark.parametrize(
    "text",
    [
        "idade,CLASSI_FIN / 1,1 / 1,2 / 2,1",
        "edad,conclusión / 1,sospechoso / 1,descartado",
        "age,Klasyfikacja / 1,potwierdzony / 1,wykluczony",
        "age,pcr / 1,positive / 1,negative",
    ],
)
def test_other_classifications(refused, text):
    refused(text, "several values", "--where", kind="cases")


def test_a_list_in_an_unknown_language_is_warned_of(warned):
    text = table("umri,hali", ["1,ndiyo", "2,hapana", "2,ndiyo"] * 2)
    warned(
        text, '"hali"', "discarded cases", kind="cases", column={"age": "umri"}, age_unit="years"
    )


@pytest.mark.parametrize(
    "header", [None, "age,anti_HBs_serostatus", "edad,Anticuerpos dengue", "age,ZikaIgGQual"]
)
def test_a_list_of_results_is_serology(write, header):
    path = write(reheaded("serostatus_header.csv", header)) if header else None
    found = check(path or CASES / "serostatus_header.csv")
    assert found.summary.loc[0, ["people", "seropositive"]].tolist() == [6, 4]


def test_results_of_an_unknown_test_are_asked_about(write):
    with pytest.raises(InputError, match=r'"matokeo" seems to hold .* --column status=NAME'):
        check(write(reheaded("serostatus_header.csv", "age,matokeo")))


@pytest.mark.parametrize(
    ("name", "kind", "column", "yes"),
    [
        ("spss_null.csv", "serology", "status", "1"),
        ("odk.csv", "vaccination", "vaccinated", "yes"),
        ("kobo.csv", "serology", "igg_result", "positive"),
    ],
)
def test_exports_of_forms(name, kind, column, yes):
    answers = pd.read_csv(CASES / name, sep=None, engine="python", dtype=str)[column]
    found = check(CASES / name)
    survey = found.dataset.groups["all"]
    assert found.kind == kind
    assert survey.positive.sum() == (answers == yes).sum()
    assert survey.tested.sum() == (answers != "#NULL!").sum()


@pytest.mark.parametrize(
    "text",
    [
        "age,Status,result / 1,Completed,1 / 1,Draft,0 / 1,Completed,.a",
        "edad,status,resultado / 1,enviado,positivo / 1,enviado,negativo / 1,enviado,sin dato",
        "idade,_status,Resultado IgG / 1,,reagente / 1,,não reagente / 1,,não realizado",
    ],
)
def test_other_forms(write, text):
    assert rows(check(write(text)).dataset) == [(1, 2, 1, 2)]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Grupo de edad;Positivos;Muestras / menor de 1 año;3;10 / 1 a 4 años;8;12", "serology"),
        ("Faixa etária;Soropositivos;Negativos / <1 ano;3;7 / 1 a 4 anos;8;4", "serology"),
        ("Grupo etario;Vacunados;Encuestados / 0-11 meses;3;10 / 1-4;8;12", "vaccination"),
    ],
)
def test_spanish_and_portuguese_counts(write, text, kind):
    found = check(write(f"{text} / Total general;11;{11 if 'Negat' in text else 22} / Fuente: INS"))
    assert (found.kind, found.dataset.warnings) == (kind, ())
    assert rows(found.dataset) == [(0, 1, 3, 10), (1, 5, 8, 12)]


@pytest.mark.parametrize("pair", ["Sí|No", "sim|não", "S|N", "Vacunada|No vacunado"])
def test_spanish_and_portuguese_answers(read, pair):
    yes, no = pair.split("|")
    text = f"Nombre,Edad,Vacunado / Ana,1,{yes} / Luz,1,{no} / Paz,1,{yes}"
    assert rows(read(text, "vaccination")) == [(1, 2, 2, 3)]


def test_s_may_be_susceptible(refused):
    refused("age,status / 1,S / 1,immune", '"S" is not a known result')


# Groups and totals


def twins(one, other):
    lines = [
        f"{name},{age},{age + i},9" for age in (1, 2, 3) for i, name in enumerate((one, other))
    ]
    return table("district,age,pos,tot", lines)


def test_accent_twins(read, refused):
    path = CASES / "accent_twins.csv"
    found = every_row(read(path, by="district"))
    assert {name: x[0][2] for name, x in found.items()} == {"Thanh Trì": 2, "Thạnh Trị": 6}
    assert rows(read(path, where={"district": "thạnh trị"}))[0] == (1, 2, 6, 40)
    refused(path, '"district" has several values')
    refused(path, 'no row has "Thanh Tri"', where={"district": "Thanh Tri"})


@pytest.mark.parametrize("names", [("Pará", "Para"), ("Tân Phú", "Tân Phủ"), ("Łask", "Lask")])
def test_other_twins(read, write, names):
    assert set(read(twins(*names), by="district").groups) == set(names)
    found = fit_catalytic(write(twins(*names)), by="district", model="constant", jobs=1, quiet=True)
    assert set(found.estimates["group"]) == set(names)


def test_every_merge_is_printed(warned):
    lines = [f"{name}{i},{age},1,2" for i in range(20) for age, name in enumerate(("É", "e"))]
    found = warned(table("area,age,pos,tot", lines), '"e0", "É0"', '"e19", "É19"', by="area")
    assert len(found.groups) == 20


def test_a_district_named_sum(warned):
    found = warned(CASES / "district_named_sum.csv", '"Sum"', "read as data", by="district")
    assert set(found.groups) == {"Sum", "Bo"}


@pytest.mark.parametrize("name", ["Ensemble", "Total Nord", "Soma", "All"])
def test_a_total_must_add_up(read, name):
    assert set(read(twins(name, "Bo"), by="district").groups) == {name, "Bo"}
    assert rows(read(twins(name, "Bo"), pool=["district"]))[0] == (1, 2, 3, 18)
    people = f"district,age,status / Bo,1,0 / Bo,1,1 / {name},1,1"
    assert set(read(people, by="district").groups) == {name, "Bo"}
    summed = read(f"{twins('Bo', 'Ka')} / {name},1,3,18 / {name},2,5,18", by="district")
    assert (set(summed.groups), summed.warnings) == ({"Bo", "Ka"}, ())


def test_a_total_that_does_not_add_up_is_warned_of(read, warned):
    warned("age,pos,tot / 1,3,10 / 2,8,12 / Total,15,30", '"Total" in row 4', "missing")
    text = "sex,age,pos,tot / F,1,1,4 / M,1,2,6 / Both,1,4,12"
    assert rows(warned(text, '"Both"', "exceed")) == CLEAN[:1]
    lines = "A,1,3,10 / A,2,8,12 / Total A,,11,22 / B,1,1,5 / B,Subtotal,1,5 / Grand total,,12,27"
    assert read(f"area,age,pos,tot / {lines}", by="area").warnings == ()


def test_twins_stay_apart_across_tables(write):
    names = ("Tân Phú", "Tân Phủ")
    cases = write("district,age,cases / TÂN PHỦ,1,7", "cases.csv")
    found = read_together(
        {"serology": write(twins(*names)), "cases": cases}, ReadOptions("district")
    )
    assert set(found["serology"].groups) == set(names)
    assert every_row(found["cases"]) == {"Tân Phủ": [(1, 2, 7)]}
    assert [name_finder(names)(x) for x in ("TÂN PHÚ", "Tan Phu")] == ["Tân Phú", None]
