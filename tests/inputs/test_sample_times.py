import pytest

from analysis.errors import InputError
from analysis.inputs.options import ReadOptions
from analysis.inputs.tables import read_dated_serology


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
