"""Titres and ``--cutoff``."""

import pytest

from analysis.errors import InputError
from analysis.inputs.check import check
from analysis.inputs.options import ReadOptions
from tests.inputs.reading import rows, table


def titres(*cells):
    return table("age;titre", [f"1;{cell}" for cell in cells])


def test_the_case_of_titres(root, refused):
    file = root / "tests/cases/titres.csv"
    summary = check(file, ReadOptions(cutoff=200)).summary
    assert (summary["seropositive"].item(), summary["people"].item()) == (3, 6)
    refused(file, '"igg_miu_ml"', "--cutoff")
    with pytest.raises(InputError, match="--cutoff"):
        check(file)


@pytest.mark.parametrize(
    ("cell", "cutoff", "positive", "tested"),
    [
        ("200", 200, 1, 1),
        ("199,9", 200, 0, 1),
        ("<200", 200, 0, 1),
        ("≤ 8", 16, 0, 1),
        (">1024", 200, 1, 1),
        (">=200", 200, 1, 1),
        ("1:32", "1:32", 1, 1),
        ("1/16", 32, 0, 1),
        ("< 1:8", 8, 0, 1),
        (">1:1,024", 200, 1, 1),
        ("1", 8, 0, 1),
        ("1", 0.9, 1, 1),
        ("-0,02", 8, 0, 1),
        ("negative", 8, 0, 1),
        ("150", "150,200", 0, 0),
        ("<150", (150, 200), 0, 1),
        ("not done", 8, 0, 0),
    ],
)
def test_a_titre_against_its_cutoff(read, cell, cutoff, positive, tested):
    assert rows(read(titres(cell, 5000, 0), cutoff=cutoff)) == [(1, 2, 1 + positive, 2 + tested)]


@pytest.mark.parametrize(
    "cell", ["<300", "<=150", "<180", ">100", ">160", "12 IU", "-99", "01:32:00", "1.250"]
)
def test_a_titre_that_does_not_settle_the_result_is_refused(refused, cell):
    refused(titres(cell, 5000, 20), 'row 2, column "titre"', cell, cutoff=(150, 200))


def test_codes_and_the_equivocal_rule_apply_to_titres(read, warned):
    text = titres(9999, 170, 500, 20, "<300")
    options = {"cutoff": (150, 200), "equivocal": "positive"}
    assert rows(read(text, value={"missing": 9999, "negative": "<300"}, **options)) == [
        (1, 2, 2, 4)
    ]
    warned(text, "missing=9999", value={"negative": "<300"}, **options)
    warned(titres(0.3, 2.5), "same unit", cutoff=200)


def test_the_cutoff_chooses_titres_over_the_laboratorys_result(read):
    text = "age,result,IgG (IU/mL),IgM titre / 1,pos,12.5,1 / 1,pos,40.5,1 / 1,neg,3,1"
    assert rows(read(text)) == [(1, 2, 2, 3)]
    assert rows(read(text, cutoff=15)) == [(1, 2, 1, 3)]


def test_each_antigen_has_its_cutoff(read, refused):
    text = "year,age,measles_iu_ml,mumps,rubella / 2010,5,1.2,1,9.5 / 2010,5,0.4,0,10"
    dataset = read(text, "trivariate", cutoff={"measles": 1.1, "Rubella": 10})
    assert dataset.groups["all"].counts.tolist() == [[0, 1, 0, 0, 0, 0, 1, 0]]
    refused(text, "--cutoff measles=", kind="trivariate")
    refused(text, '"mumps" holds results', kind="trivariate", cutoff=1.1)


@pytest.mark.parametrize(
    ("text", "cutoff"),
    [
        ("age,pos,tot / 1,3,10", 200),
        ("age,status / 1,1 / 1,0", 200),
        ("age,status / 1,pos / 1,neg", 200),
        ("age,status / 1,1 / 1,0", {"measles": 200}),
        ("age,igg / 1,12.5 / 1,800", None),
        *((titres(5, 500), bad) for bad in ("1,1", "0,5", "1,500", (200, 150), "high", {"hav": 1})),
    ],
)
def test_a_cutoff_that_is_wrong_or_missing(refused, text, cutoff):
    refused(text, "--cutoff", cutoff=cutoff)


def test_a_range_that_may_be_one_number_with_a_decimal_comma(read, warned):
    warned(titres("0,4", "2,5", "7,1", 8, 9, 9), "--cutoff 1.5", cutoff="1,5")
    assert not read(titres("0.4", "2.5", "7.1", 8, 9, 9), cutoff="1,5").warnings
