"""Encodings, separators, workbooks, DataFrames and the limits."""

import datetime
import gzip
import hashlib
import zipfile

import numpy as np
import pandas as pd
import pytest

from analysis.inputs import limits
from tests.inputs.reading import every_row, rows, table

CLEAN = [(1, 2, 3, 10), (2, 3, 8, 12)]
CELLS = [["age", "pos", "tot"], [1, 3, 10], [2, 8, 12]]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, newline):
    text = newline.join(["Âge;Résultat;Région", "1;Négatif;Kasaï", "1;Positif;Kasaï"])
    assert every_row(read(text.encode(encoding), by="region")) == {"Kasaï": [(1, 2, 1, 2)]}


def test_rows_pasted_from_two_encodings(read):
    content = "age,status,area\n1,pos,Kasaï\n".encode() + "1,neg,Kasaï\n".encode("cp1252")
    assert every_row(read(content, by="area")) == {"Kasaï": [(1, 2, 1, 2)]}


@pytest.mark.parametrize(
    "text",
    [
        "age\tpos\ttot / 1\t3\t10 / 2\t8\t12",
        "age;pos;tot / 1,0;3;10 / 2,0;8;12",
        "age pos tot / 1 3 10 / 2 8 12",
        "  age   n positive   n tested /     1    3    10 /     2    8    12",
        "| age | pos | tot | / |---|---|---| / | 1 | 3 | 10 | / | 2 | 8 | 12 |",
        '"","age","pos","tot" / "1",1,3,10 / "2",2,8,12',
        "sep=; / age;pos;tot / 1;3;10 / 2;8;12",
        "age, pos, tot, / 1, 3, 10, / 2, 8, 12,",
        'age,pos,tot / ="1",\'3,1e1 / ２,8.0,+12',
        'age,pos,tot,note / 1,3,10,"two\nlines" / 2,8,12,5" tube',
    ],
)
def test_text_formats(read, text):
    assert rows(read(text)) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        'age,population / 0,"1,234" / 1,"1,234,567"',
        "age;population / 0;1.234 / 1;1.234.567",
        "age;population / 0;1\xa0234 / 1;1\u202f234\u202f567",
        "age;population / 0;1'234 / 1;12,34,567",
    ],
)
def test_thousands_separators(read, text):
    assert rows(read(text, "population")) == [(0, 1, 1234), (1, 2, 1234567)]


@pytest.mark.parametrize(
    ("content", "parts"),
    [
        (b"", ["is empty"]),
        ("age,pos,tot", ["no rows under the header"]),
        (b"\xd0\xcf\x11\xe0rest", [".xls", "Save the table as CSV"]),
        (gzip.compress(b"age,pos,tot", mtime=0)[:-6], ["damaged, cut short"]),
        (b"PK\x03\x04broken", ["damaged", "save the table"]),
        (b"age,pos,tot\n1,3\x00,10\n", ["row 2", "NUL"]),
        ("age,pos,tot\n".encode("utf-16")[:-1], ["cut short"]),
        ('age,pos,tot,note / 1,3,10,"a / 2,8,12,b / 3,9,12,c"', ["row 2", "quotation mark"]),
        ("age,pos,tot / 1,5,3,10 / 2,8,12", ["row 2: 4 cells", "decimal point"]),
        ("age,pos,tot,note / 1,3,10, / 2,8,12,500,", ["row 3: 5 cells"]),
        ("age sex pos tot / 1 f 3 10 / 2 8 12", ["row 3: 3 cells", "Write NA"]),
        ("age;pos;tot / 1;3;1.234", ['row 2, column "tot"', "thousands separator"]),
        ("age,pos,tot / 1,#REF!,10", ['row 2, column "pos"', "error mark"]),
        ([[1, 3, 10]], ["a path or a DataFrame"]),
    ],
)
def test_unreadable_files(refused, content, parts):
    refused(content, *parts)


def test_paths_that_are_not_files(refused, tmp_path):
    refused(tmp_path / "absent.csv", "absent.csv does not exist")
    refused(tmp_path, "cannot be read")


def test_the_hash_is_of_the_file(read):
    content = b"age,pos,tot\n1,3,10\n"
    dataset = read(content)
    assert (dataset.name, dataset.sha256) == ("t.csv", hashlib.sha256(content).hexdigest())


def test_workbook_sheet_is_found_among_others(read, workbook):
    path = workbook(Notes=[["Read me"]], Cases=[["age", "cases"], [1, 4]], Sera=CELLS)
    assert rows(read(path)) == CLEAN
    assert rows(read(path, "cases")) == [(1, 2, 4)]


def test_two_fitting_sheets_need_a_choice(read, refused, workbook):
    path = workbook(North=CELLS, South=CELLS[:2])
    refused(path, '"North", "South"', "--sheet")
    refused(path, 'no sheet "East"', sheet="East")
    assert rows(read(path, sheet="south")) == CLEAN[:1]


def test_merged_groups_run_down_and_merged_counts_do_not(read, refused, workbook):
    cells = [[area, *row] for area, row in zip(["area", "A", None], CELLS, strict=True)]
    path = workbook(lambda book: book["S"].merge_cells("A2:A3"), S=cells)
    assert every_row(read(path, by="area")) == {"A": CLEAN}
    path = workbook(lambda book: book["S"].merge_cells("C2:C3"), S=CELLS)
    refused(path, 'row 3, column "tot"', "merged")


def test_formula_without_a_value(refused, workbook):
    path = workbook(S=[["age", "status"], [1, "pos"], [2, '=IF(1,"pos","neg")']])
    refused(path, 'sheet "S", row 3, column "status"', "no saved value")


def test_age_group_that_became_a_date(refused, workbook):
    path = workbook(S=[["age_group", "pos", "tot"], [datetime.date(2024, 1, 4), 3, 10]])
    refused(path, 'row 2, column "age_group"', "turned into a date", "as text")


def test_hidden_rows_are_read_with_a_warning(warned, workbook):
    path = workbook(lambda book: setattr(book["S"].row_dimensions[3], "hidden", True), S=CELLS)
    assert rows(warned(path, "Hidden", "row 3")) == CLEAN


def test_dataframes_of_any_types(read):
    frame = pd.DataFrame(
        {
            "age": pd.array([1, 1, 2, None], "Int64"),
            "status": [True, False, np.True_, True],
            "extra": [[1], [2], [3], [4]],
        }
    )
    before = frame.copy()
    assert rows(read(frame)) == rows(read(frame.set_index("age"))) == [(1, 2, 1, 2), (2, 3, 1, 1)]
    assert read(frame).sha256 == read(before).sha256 != read(frame[:3]).sha256
    pd.testing.assert_frame_equal(frame, before)


def test_three_decimals_in_a_dataframe_are_not_thousands(read):
    frame = pd.DataFrame({"age": [0, 1], "population": [1.234, 5.678]})
    assert rows(read(frame, "population")) == [(0, 1, 1.234), (1, 2, 5.678)]


def test_long_files_are_gathered_without_loss(read):
    ages = np.random.default_rng(0).integers(0, 30, 3_000)
    lines = [f"{age},x" if 1_000 < row < 1_100 else str(age) for row, age in enumerate(ages)]
    cases = read(table("age,note", lines), "cases").groups["all"].cases
    assert cases.tolist() == np.bincount(ages).tolist()


def test_limit_of_bytes(refused, tmp_path):
    with (path := tmp_path / "large.csv").open("wb") as file:
        file.truncate(200 * 10**6 + 1)
    refused(path, "larger than 200 MB")


def test_limit_of_rows(refused):
    refused(b"age\n" + b"1\n" * 5_000_001, "5 million rows", kind="cases")
    refused(pd.DataFrame({"age": np.ones(5_000_001, "i1")}), "5 million rows", kind="cases")


def test_limit_of_columns(refused):
    refused("age,pos,tot" + ",x" * limits.MAX_COLUMNS + " / 1,3,10", "2,000 columns")


def test_limit_of_an_unpacked_workbook(refused, workbook, monkeypatch):
    with zipfile.ZipFile(path := workbook(S=CELLS)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    monkeypatch.setattr("analysis.inputs.files.workbook.MAX_UNPACKED_BYTES", size - 1)
    refused(path, "unpacks to more than")


def test_limit_of_groups(read, refused):
    lines = [f"g{i},1,3,10" for i in range(5_001)]
    assert len(read(table("area,age,pos,tot", lines[1:]), by="area").groups) == 5_000
    refused(table("area,age,pos,tot", lines), "more than 5,000 groups", by="area")


def test_limit_of_age(read, refused):
    assert rows(read("age,pos,tot / 120,1,1")) == [(120, 121, 1, 1)]
    refused("age,pos,tot / 121,1,1", 'row 2, column "age"', "over 120", "--age-unit months")
