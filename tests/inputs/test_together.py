"""Several tables under one set of options."""

import pytest

from analysis.errors import InputError
from analysis.inputs.options import ReadOptions
from analysis.inputs.together import join_surveys, read_surveys, read_together
from tests.inputs.reading import every_row

SERA = "district,age,pos,tot / KASAI,1,3,10 / Kivu,1,4,10"
CASES = "zs,age,classification / Kasaï,2,confirmed / Kasaï,3,discarded"
OPTIONS = {"by": "district", "column": {"district": "zs"}, "where": {"classification": "confirmed"}}


@pytest.fixture
def together(write):
    def together(texts, **options):
        sources = {kind: write(text, f"{kind}.csv") for kind, text in texts.items()}
        return read_together(sources, ReadOptions(**options))

    return together


def test_options_reach_the_tables_that_have_their_columns(together):
    read = together({"serology": SERA, "cases": CASES}, **OPTIONS)
    assert every_row(read["serology"]) == {"Kasaï": [(1, 2, 3, 10)], "Kivu": [(1, 2, 4, 10)]}
    assert every_row(read["cases"]) == {"Kasaï": [(2, 3, 1)]}
    assert 'no rows for "Kivu"' in read["cases"].warnings[0]


def test_an_option_can_name_its_table(together):
    texts = {
        "serology": "age,status / 1,1 / 1,2 / 1,2",
        "vaccination": "age,mcv1 / 1,1 / 1,2 / 1,2",
    }
    value = {"positive": 1, "negative": 2, "serology:positive": 2, "serology:negative": 1}
    read = together(texts, value=value)
    assert [every_row(read[kind])["all"] for kind in texts] == [[(1, 2, 2, 3)], [(1, 2, 1, 3)]]


def test_an_option_that_fits_no_table_is_refused(together):
    with pytest.raises(InputError, match="--pool yaer matches nothing"):
        together({"serology": SERA, "cases": CASES}, pool=["yaer"], **OPTIONS)


def test_problems_of_every_table_come_together(together):
    with pytest.raises(InputError, match=r"(?s)serology.csv, row 2.*cases.csv, row 3"):
        together({"serology": "age,pos,tot / 1,5,4", "cases": "age,cases / 1,1 / 2,-1"})


def test_surveys_join_by_year(write):
    def survey(year, name):
        return write(f"year,age,measles,mumps,rubella / {year},3,+,+,-", name)

    later, earlier = survey(2006, "a.csv"), survey(2002, "b.csv")
    joined = join_surveys(read_surveys([later, earlier]))["all"]
    assert joined.birth_cohort.tolist() == [1999, 2003]
    with pytest.raises(InputError, match="both have the survey_year 2006"):
        join_surveys(read_surveys([later, later]))
