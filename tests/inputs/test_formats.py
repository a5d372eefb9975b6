"""Stata, R and compressed files, other encodings, and formulas that were never calculated."""

import bz2
import gzip
import io
import lzma
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest

from tests.inputs.reading import every_row, rows

TEXT = b"age,pos,tot\n1,3,10\n2,8,12\n"
CLEAN = [(1, 2, 3, 10), (2, 3, 8, 12)]
FRAME = pd.read_csv(io.BytesIO(TEXT))


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def stata(frame, **options):
    frame.to_stata(buffer := io.BytesIO(), write_index=False, **options)
    return buffer.getvalue()


PACKERS = [gzip.compress, lzma.compress, bz2.compress, lambda content: zipped({"t.csv": content})]


@pytest.mark.parametrize("pack", PACKERS)
def test_compressed_tables(read, refused, workbook, monkeypatch, pack):
    book = workbook(S=[list(FRAME), *FRAME.to_numpy().tolist()]).read_bytes()
    for content in (TEXT, stata(FRAME), book):
        assert rows(read(pack(content))) == CLEAN
    refused(pack(TEXT)[:-12], "damaged")
    monkeypatch.setattr("analysis.inputs.files.packed.MAX_BYTES", 5_000)
    refused(pack(TEXT + b"\n" * 5_000), "unpacks to more than")


def test_the_files_of_an_archive(read, refused):
    extras = {"README.txt": "Read me", "__MACOSX/._a.csv": "x", "codebook.pdf": "%PDF"}
    assert rows(read(zipped({"data/a.csv": TEXT, **extras}))) == CLEAN
    two = zipped({"a.csv": TEXT, "b.csv": TEXT[:19]})
    refused(two, '"a.csv", "b.csv"', "--sheet")
    assert rows(read(two, sheet="b.csv")) == CLEAN[:1]


@pytest.mark.parametrize("version", [114, 117, 118])
def test_stata_labels_and_dates(read, version):
    people = pd.DataFrame({"age": np.float32([6, 6, 18, 18]), "status": [1, 2, 1, 9]})
    content = stata(
        people,
        version=version,
        variable_labels={"age": "Child's age in months"},
        value_labels={"status": {1: "Negativo", 2: "Positivo", 9: "Sin dato"}},
    )
    assert [(row[0], *row[2:]) for row in rows(read(content))] == [(0.5, 1, 2), (1.5, 0, 1)]
    days = {"dob": ["2016-03-25"], "sample_date": ["2020-03-25"]}
    dated = pd.DataFrame(days).apply(pd.to_datetime).assign(status=1)
    content = stata(dated, version=version, convert_dates=dict.fromkeys(days, "td"))
    assert rows(read(content)) == [(4, 4, 1, 1)]


def test_damaged_stata_and_r_files(refused):
    content = stata(FRAME, version=118)
    for end in range(20, content.index(b"</data>"), 97):
        refused(content[:end], "Stata file that is damaged")
    pytest.importorskip("rdata")
    refused(gzip.compress(b"RDX3\nX\n\0\0\0\3 and no more"), "R file that is damaged")


@pytest.mark.parametrize("form", [{}, {"compression": "xz"}, {"file_format": "ascii"}])
def test_r_files(read, refused, tmp_path, form):
    rdata = pytest.importorskip("rdata")
    rdata.write_rds(path := tmp_path / "t.rds", FRAME, **form)
    assert rows(read(path)) == CLEAN
    cases = pd.DataFrame({"age": [1], "cases": [4]})
    rdata.write_rda(path := tmp_path / "t.rda", {"a": FRAME, "b": cases, "c": "text"}, **form)
    assert (rows(read(path)), rows(read(path, "cases"))) == (CLEAN, [(1, 2, 4)])
    rdata.write_rda(path, {"north": FRAME, "south": FRAME[:1]}, **form)
    refused(path, "several data frames", "--sheet")
    assert rows(read(path, sheet="south")) == CLEAN[:1]
    rdata.write_rda(path, {"c": "text"}, **form)
    refused(path, "no data frame")


def r_text(columns, length):
    """A data frame in R's ASCII serialisation. A column is (numbers, text attributes)."""

    def strings(texts):
        return [16, len(texts), *(part for x in texts for part in (262153, len(x), x))]

    def attributes(pairs):
        tagged = ([1026, 1, 262153, len(name), name, *value] for name, value in pairs.items())
        return [*(part for pair in tagged for part in pair), 254]

    def labels(codes):
        return [526, len(codes), *codes.values(), *attributes({"names": strings(list(codes))})]

    parts = ["A", 2, 262915, 131840, 787, len(columns)]
    for values, own in columns.values():
        texts = {name: labels(x) if name == "labels" else strings([x]) for name, x in own.items()}
        flags = 14 + 512 * bool(own) + 256 * ("class" in own)
        parts += [flags, length, *values, *(attributes(texts) if own else [])]
    frame = {"names": strings(list(columns)), "class": strings(["data.frame"])}
    parts += attributes({**frame, "row.names": [13, 2, "NA", -length]})
    return "".join(f"{part}\n" for part in parts).encode()


def test_r_dates_durations_and_labels(read):
    pytest.importorskip("rdata")
    status = ([1, 0], {})
    born = ([16885, "NA"], {"class": "Date"})  # 25 March 2016
    sampled = ([1585094400] * 2, {"class": "POSIXct", "tzone": "UTC"})  # 25 March 2020
    assert rows(read(r_text({"dob": born, "date": sampled, "status": status}, 2))) == [(4, 4, 1, 1)]
    days = ([1461] * 2, {"class": "difftime", "units": "days"})
    assert rows(read(r_text({"age": days, "status": status}, 2)))[0][0] == 4
    coded = ([2, 1], {"class": "haven_labelled", "labels": {"Negative": 1, "Positive": 2}})
    assert rows(read(r_text({"age": ([1, 2], {}), "status": coded}, 2))) == [
        (1, 2, 1, 1),
        (2, 3, 0, 1),
    ]
    months = ([48] * 2, {"label": "Age(months)"})
    assert rows(read(r_text({"age": months, "status": status}, 2)))[0][0] == 4


def test_r_files_without_rdata(refused, monkeypatch):
    monkeypatch.setitem(sys.modules, "rdata", None)
    refused(b"RDX3\nX\n", "`all` extra", "write.csv")


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("mac-roman", "Kasaï"),
        ("mac-roman", "Ségou"),
        ("mac-roman", "Bogotá"),
        ("cp1250", "Łódź"),
        ("cp1250", "Śląskie"),
        ("cp1250", "Plzeň"),
        ("cp1250", "Győr"),
        ("cp850", "Ségou"),
        ("cp1251", "Киев"),
    ],
)
def test_other_encodings(read, encoding, name):
    content = f"region,age,pos,tot\n{name},1,3,10\n".encode(encoding)
    assert "--encoding" in read(content, by="region").warnings[0]
    found = read(content, by="region", encoding=encoding)
    assert (every_row(found), found.warnings) == ({name: CLEAN[:1]}, ())


def test_the_encoding_is_offered_or_checked(read, refused):
    content = "Région,Âge,pos,tot\nA,1,3,10\n".encode("mac-roman")
    refused(content, '"Région" with --encoding mac-roman', by="region")
    refused(content, "row 1", "not in utf-8", encoding="utf-8")
    refused(content, "not a known encoding", encoding="base64")
    unicode = "region,age,pos,tot\nŁódź,1,3,10\n".encode()
    assert list(read(unicode, by="region", encoding="cp1250").groups) == ["Łódź"]


@pytest.mark.parametrize(
    ("cell", "formula"), [("B2", "=4+4"), ("A2", "=DATEDIF(E2,F2,1)"), ("C2", "=SUM(E2:F2)")]
)
def test_placeholders_of_formulas(refused, tmp_path, cell, formula):
    xlsxwriter = pytest.importorskip("xlsxwriter")
    with xlsxwriter.Workbook(path := tmp_path / "t.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, FRAME.columns)
        sheet.write_row(1, 0, [1, 3, 10])
        sheet.write_formula(cell, formula)
    refused(path, "row 2", "placeholder", "recalculate")


def test_calculated_formulas_are_read(read, workbook):
    with zipfile.ZipFile(workbook(S=[list(FRAME), [1, "=1+2", 10]])) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    for name, xml in parts.items():
        xml = xml.replace(b"<v />", b"<v>3</v>").replace(b"<v></v>", b"<v>3</v>")
        parts[name] = xml.replace(b"<v/>", b"<v>3</v>").replace(b'fullCalcOnLoad="1"', b"")
    assert rows(read(zipped(parts))) == CLEAN[:1]
