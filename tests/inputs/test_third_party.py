"""Other people's files, unchanged, against pandas' reading of them."""

import pandas as pd
import pytest

from tests.inputs.reading import rows


def test_hepatitis_a(read, mirror):
    path = mirror / "HAV-BUL.dat"
    expected = pd.read_csv(path, sep=r"\s+").itertuples(index=False)
    assert rows(read(path)) == [(age, age + 1, pos, tot) for age, pos, tot in expected]


def test_rubella_with_and_without_a_header(read, mirror):
    column = {"age": 1, "pos": 2, "tot": 3}
    bare = rows(read(mirror / "seroprevalence_uk.csv", column=column))
    expected = pd.read_csv(mirror / "seroprevalence_uk.csv", header=None).itertuples(index=False)
    assert bare == [(age, age, pos, tot) for age, pos, tot in expected]
    assert rows(read(mirror / "Rubella-UK.dat")) == [(a + 1, b + 1, *n) for a, b, *n in bare]


def test_parvovirus(read, refused, mirror):
    path = mirror / "B19-countries.dat"
    refused(path, 'column "country" has several values', "row 6218")
    refused(path, "--ages", kind="years", where={"country": "pl"})
    dataset = read(path, "years", where={"country": "pl"}, ages="completed")
    people = pd.read_csv(path, sep="\t", dtype=str).query("country == 'pl'")
    people = people[["year", "age", "parvores"]].dropna().astype(float)
    cells = people.groupby(["year", people["age"] // 1])["parvores"].agg(["sum", "size"])
    assert rows(dataset) == [(age, age + 1, *n, year) for (year, age), *n in cells.itertuples()]


@pytest.mark.parametrize("name", ["chagas2012", "chik2015"])
def test_serofoi_files(read, mirror, name):
    rdata = pytest.importorskip("rdata")
    if not (path := mirror / "validation" / f"{name}.RData").exists():
        pytest.skip("the mirror has no validation files")
    frame, dataset = rdata.read_rda(path)[name], read(path, "years")
    survey = dataset.groups["all"]
    assert (survey.tested.sum(), survey.positive.sum()) == tuple(
        frame[["n_sample", "n_seropositive"]].sum()
    )
    assert (survey.age_min.tolist(), dataset.warnings) == (sorted(frame["age_min"]), ())
