"""However a table is saved, it reads as the people in it, or is refused."""

import csv
import io
from collections import Counter
from unittest.mock import patch

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from analysis.antigens import ANTIGENS, STATES
from analysis.errors import InputError
from analysis.inputs.check import check
from analysis.inputs.files import delimited
from analysis.inputs.options import ReadOptions
from tests.inputs.reading import every_row

# Each example overwrites the one file.
reusing_files = settings(max_examples=25, suppress_health_check=list(HealthCheck))
AREAS = ("Kasaï-Oriental", "Équateur", "Nord Kivu, est")
PEOPLE = st.lists(
    st.tuples(st.sampled_from(AREAS), st.integers(0, 12), st.sampled_from(STATES)),
    min_size=1,
    max_size=30,
)


def _tables(kind, people):
    """The table of counts, the line list if the kind has one, and the rows that both mean."""
    cells = Counter(person[:2] for person in people)
    states = Counter(people)
    expected = {area: [] for area, _ in sorted(cells)}
    counts = []
    for (area, age), total in sorted(cells.items(), reverse=kind == "trivariate"):
        eight = [states[area, age, state] for state in STATES]
        if kind == "trivariate":
            counts.append([area, 2020, 2020 - age, *eight])
            expected[area].append((2020, 2020 - age, *eight))
        elif kind == "cases":
            counts.append([area, age, total])
            start = expected[area][-1][1] if expected[area] else age
            expected[area] += [(a, a + 1, total * (a == age)) for a in range(start, age + 1)]
        else:
            counts.append([area, age, sum(eight[:4]), total])
            expected[area].append((age, age + 1, sum(eight[:4]), total))
    count_names, answers = {
        "serology": (["age", "n_seropositive", "n_sample"], ["status"]),
        "vaccination": (["age", "n_vaccinated", "n_sample"], ["vaccinated"]),
        "cases": (["age", "cases"], []),
        "trivariate": (["survey_year", "birth_cohort", *STATES], ANTIGENS),
    }[kind]
    words = {"+": "yes", "-": "no"}
    listed = [[area, 2020, age, *map(words.get, s[: len(answers)])] for area, age, s in people]
    return (
        [["district", *count_names], *counts],
        [["district", "survey_year", "age", *answers], *listed],
        expected,
    )


@st.composite
def saved(draw, cells):
    """The cells in any order, as a DataFrame, or as a file with a title and a note around them."""
    header, *body = cells
    case = draw(st.sampled_from([str, str.upper, str.title, lambda x: f" {x.replace('_', ' ')}"]))
    order = draw(st.permutations(range(len(header))))
    header = [case(header[i]) for i in order]
    body = [[row[i] for i in order] for row in draw(st.permutations(body))]
    if draw(st.booleans()):
        header, body = [*header, "Comment"], [[*row, 'seen; "late"'] for row in body]
    form = draw(st.sampled_from([",", ";", "\t", "xlsx", "frame"]))
    if form == "frame":
        return pd.DataFrame(body, columns=header)
    if form != "xlsx" and draw(st.booleans()):
        zero = ",0" if form == ";" else ".0"
        body = [[f"{x}{zero}" if isinstance(x, int) else x for x in row] for row in body]
    body.insert(draw(st.integers(0, len(body))), [])
    title = draw(st.sampled_from([[], [["Enquête 2020, par âge"], []]]))
    note = draw(st.sampled_from([[], [[], ["Source : ministère de la Santé"]]]))
    lines = [*title, header, *body, *note]
    if form == "xlsx":
        return lines
    text = io.StringIO()
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    newline = draw(st.sampled_from(["\n", "\r\n"]))
    csv.writer(text, delimiter=form, quoting=quoting, lineterminator=newline).writerows(lines)
    return text.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "cp1252", "utf-16"])))


@pytest.fixture
def resaved(read, workbook):
    def resaved(data, cells, kind):
        source = data.draw(saved(cells))
        source = workbook(Sheet=source) if isinstance(source, list) else source
        return every_row(read(source, kind, by="district"))

    return resaved


@pytest.mark.parametrize("kind", ["serology", "vaccination", "cases", "trivariate"])
@reusing_files
@given(PEOPLE, st.data())
def test_counts_and_line_lists_agree_however_saved(resaved, kind, people, data):
    counts, listed, expected = _tables(kind, people)
    assert resaved(data, counts, kind) == expected
    assert resaved(data, listed, kind) == expected


@reusing_files
@given(st.lists(st.integers(0, 10**7), min_size=2, max_size=12), st.integers(2, 7), st.data())
def test_population_and_incidence_however_saved(resaved, counts, step, data):
    expected = [(i * step, (i + 1) * step, count) for i, count in enumerate(counts)]
    shared = data.draw(st.booleans())
    groups = [["A", f"{low}-{high - (not shared)}", n] for low, high, n in expected]
    days = [["A", day, n] for _, day, n in expected]
    assert resaved(data, [["district", "age_group", "population"], *groups], "population") == {
        "A": expected
    }
    assert resaved(data, [["district", "day", "cases"], *days], "incidence") == {"A": expected}


@settings(max_examples=100)
@given(
    st.lists(
        st.lists(
            st.sampled_from(["", " ", "a", " é ", "NA", "01", "#", "\\"]), min_size=2, max_size=3
        )
    ),
    st.sampled_from(";\t"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.integers(1, 30),
)
def test_large_files_are_cut_into_the_same_cells(body, separator, newline, piece_bytes):
    cells = [["age", "cases"], *body]
    text = newline.join([f"sep={separator}", *map(separator.join, cells)])
    with patch.object(delimited, "PIECE_BYTES", piece_bytes):
        grid = delimited.read_delimited("t.csv", text.encode(), lambda _: 0)
    assert grid.lengths.tolist() == list(map(len, cells))
    for found, row in zip(grid.head(), cells, strict=True):
        assert found == [cell.strip() for cell in row] + [""] * (grid.width - len(row))


HEADERS = st.sampled_from(
    [
        "district,age,pos,tot",
        "district,age_min,age_max,cases",
        "age,age_months,status,n",
        "dob,sample_date,status,id",
        "district,age_group,population,year",
        "year,age,measles,mumps,rubella",
        "day,cases,month,district",
        "age,unit,vaccinated,total",
    ]
)
ODD = ["", "NA", "-", "Total", "1-4", "15+", ">5", "<0", "2.5", "1,5", "1e99", "-3", "pos", "mois"]
ODD += ["2020", "2020-02-30", "13/01/2019", "4-Jan", '"', "%", "é", "٣", "²", "age", "9" * 400]


@settings(reusing_files, max_examples=200)
@given(
    HEADERS,
    st.lists(st.lists(st.sampled_from(ODD + ["0", "1", "3"] * 12), max_size=5), max_size=5),
    st.sampled_from([None, "district"]),
)
def test_any_cells_are_read_or_refused_without_a_traceback(write, header, lines, by):
    text = "\n".join([header, *map(",".join, lines)])
    try:
        dataset = check(write(text.encode()), ReadOptions(by=by)).dataset
    except InputError as error:
        assert str(error).startswith("t.csv")
    else:
        values = [x for survey in every_row(dataset).values() for row in survey for x in row]
        assert values
        assert pd.notna(values).all()
