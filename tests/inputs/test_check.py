import pytest

from analysis.inputs.check import check
from analysis.inputs.options import ReadOptions


@pytest.mark.parametrize(
    ("text", "kind", "summary"),
    [
        ("age,pos,tot / 1,3,10", "serology", {"people": 10, "seropositive": 3}),
        ("age,vaccinated / 1,yes / 1,no", "vaccination", {"people": 2, "vaccinated": 1}),
        ("age,cases,population / 1,3,900", "cases", {"cases": 3}),
        ("id,age / a,1 / b,1", "cases", {"cases": 2}),
        ("age,population / 1-4,900", "population", {"people": 900, "ages (years)": "1 to 5"}),
        ("year,age,measles,mumps,rubella / 2002,3,1,1,0", "trivariate", {"people": 1}),
        ("day,cases / 7,2 / 14,3", "incidence", {"days": "0 to 14", "cases": 5}),
    ],
)
def test_the_kind_comes_from_the_header(write, text, kind, summary):
    found = check(write(text))
    assert found.kind == kind
    assert found.summary.loc[0, list(summary)].to_dict() == summary


def test_pooling_is_only_warned_of(write):
    path = write("district,age,pos,tot / A,1,3,10 / B,1,4,10")
    assert "--by district" in check(path).dataset.warnings[0]
    assert check(path, ReadOptions(by="district")).summary["seropositive"].tolist() == [3, 4]


def test_the_kind_can_be_chosen(write):
    path = write("age,cases,population / 1,3,900")
    assert check(path, kind="population").summary["people"].tolist() == [900]
