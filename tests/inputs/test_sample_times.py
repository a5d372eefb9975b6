import pytest

from analysis.errors import InputError
from analysis.inputs.options import ReadOptions
from analysis.inputs.tables import read_dated_serology, read_serology


@pytest.fixture
def times(write):
    def times(text, **options):
        survey = read_dated_serology(write(text), ReadOptions(**options)).groups["all"]
        return survey.sample_time.tolist(), survey.survey_year.tolist()

    return times


def test_a_survey_year_stands_for_its_middle(times):
    table = "survey_year,age,n_sample,n_seropositive / 2012,1,10,2 / 2015,1,10,3"
    assert times(table) == ([2012.5, 2015.5], [2012, 2015])


def test_a_sample_date_is_kept_to_the_day(times):
    table = "sample_date,age,result / 2020-01-01,4,positive / 2021-12-31,4,negative"
    assert times(table) == (pytest.approx([2020 + 0.5 / 366, 2022 - 0.5 / 365]), [2020, 2021])


def test_a_date_goes_before_the_year_which_fills_its_gaps(times):
    table = "survey_year,sample_date,age,result / 2019,2020-01-01,4,positive / 2019,,4,negative"
    assert times(table) == (pytest.approx([2019.5, 2020 + 0.5 / 366]), [2019, 2019])


def test_a_date_far_from_its_survey_year_is_refused(times):
    table = "survey_year,sample_date,age,result / 2019,2009-03-01,4,positive / 2019,,4,negative"
    with pytest.raises(InputError, match=r"row 2.*more than a year"):
        times(table)
    assert times(table, column={"sample_date": ""}) == ([2019.5], [2019])


@pytest.mark.parametrize("date", ["1900-01-01", "1899-12-30", "9999-12-31"])
def test_a_placeholder_is_no_survey(times, date):
    with pytest.raises(InputError, match=r"row 3.*is no date of a sample"):
        times(f"sample_date,age,result / 2020-01-01,4,positive / {date},4,negative")


@pytest.mark.parametrize(("date", "stray"), [("2091", True), ("1970", True), ("2020", False)])
def test_a_lone_date_far_from_the_others_gets_a_warning(write, date, stray):
    people = [f"2019-06-01,{age},positive" for age in range(1, 60)]
    table = " / ".join(["sample_date,age,result", f"{date}-01-01,4,negative", *people])
    warnings = read_dated_serology(write(table)).warnings
    assert [f"dated {date}" in text and "row 2" in text for text in warnings] == [True] * stray


@pytest.mark.parametrize(
    ("rows", "split"),
    [
        ("2023,2023-11-20 / 2023,2023-12-20 / 2024,2024-01-04", True),
        ("2023,01/11/2023 / 2023,01/12/2023 / 2024,01/01/2024", True),  # the order is not shown
        ("2023,2023-12-20 / 2023,2024-01-04", False),  # the years keep it together
        ("2023,2023-06-01 / 2024,2024-06-01", False),
        (" / ".join(f"{y},{y}-{m:02}-15" for y in (2022, 2023) for m in range(1, 13)), False),
    ],
)
def test_one_survey_that_new_year_splits_gets_a_warning(write, rows, split):
    lines = [f"{row},4,positive" for row in rows.split(" / ")]
    file = write(" / ".join(["year,sample_date,age,result", *lines]))
    found = [x for x in read_serology(file, by_year=True).warnings if "--pool year" in x]
    assert len(found) == split
    if "-" in rows:
        assert not any("no long break" in text for text in read_dated_serology(file).warnings)


def test_the_period_of_sampling_is_stated_though_the_fit_does_not_use_it(write):
    table = "sample_date,age,result / 13/11/2023,4,positive / 02/01/2024,4,negative / ,5,negative"
    note = 'The dates in column "sample_date" run from 2023-11-13 to 2024-01-02.'
    assert note in read_serology(write(table)).notes
