from functools import partial

import pytest
from openpyxl import Workbook

from analysis.errors import InputError
from analysis.inputs import tables
from analysis.inputs.options import ReadOptions


@pytest.fixture
def write(tmp_path):
    """Write bytes, or text in which " / " ends a line. Anything else is already a source."""

    def write(content, name="t.csv"):
        if not isinstance(content, str | bytes):
            return content
        if isinstance(content, str):
            content = (content.replace(" / ", "\n") + "\n").encode()
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return write


@pytest.fixture
def workbook(tmp_path):
    """Save sheets, given as title=rows, after ``edit`` has had the workbook."""

    def workbook(edit=None, **sheets):
        book = Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        if edit:
            edit(book)
        book.save(tmp_path / "t.xlsx")
        return tmp_path / "t.xlsx"

    return workbook


@pytest.fixture
def read(write):
    def read(content, kind="serology", **options):
        by_year = partial(tables.read_serology, by_year=True)
        reader = by_year if kind == "years" else partial(tables.read_table, kind)
        return reader(write(content), ReadOptions(**options))

    return read


@pytest.fixture
def refused(read):
    """The message that a table is refused with, which must hold each of ``parts``."""

    def refused(content, *parts, **options):
        with pytest.raises(InputError) as error:
            read(content, **options)
        for part in parts:
            assert part in str(error.value)
        return str(error.value)

    return refused


@pytest.fixture
def warned(read):
    """Read a table that must get exactly one warning, which holds each of ``parts``."""

    def warned(content, *parts, **options):
        dataset = read(content, **options)
        (warning,) = dataset.warnings
        for part in parts:
            assert part in warning
        return dataset

    return warned
