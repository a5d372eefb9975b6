"""One sheet of an xlsx workbook to a grid."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from analysis.errors import InputError
from analysis.inputs.cells.numbers import UNSAVED_FORMULA
from analysis.inputs.files.frames import cell_text
from analysis.inputs.files.grid import HEAD_ROWS, ChoosePart, Grid, blocks_of, grid_of, tidy
from analysis.inputs.limits import MAX_UNPACKED_BYTES

_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN = re.compile(rb'<row (?=[^>]*hidden="(?:1|true)")[^>]*?\br="(\d+)"')
# A formula with no stored value. One whose value is the empty text has t="str".
_UNSAVED = re.compile(
    rb'<c (?![^>]*t="str")[^>]*?r="([A-Z]+\d+)"[^>]*><f[^>]*(?:/>|>[^<]*</f>)'
    rb"(?:<v ?/>|<v></v>)?</c>"
)


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some programs state a wrong size, which would cut the table
    for values in sheet.iter_rows(values_only=True):
        row = [cell_text(value) for value in values]
        while row and not row[-1]:
            row.pop()
        yield row


def _read_sheet(name: str, sheet: Any) -> Grid:
    # The streaming reader of openpyxl shows no merged cells, hidden rows or unsaved formulas.
    with sheet._get_source() as source:
        xml = source.read()
    unsaved = defaultdict(list)
    for reference in _UNSAVED.findall(xml) if b"<f" in xml else ():
        row, column = coordinate_to_tuple(reference.decode())
        unsaved[row - 1].append(column - 1)
    spans = defaultdict(list)
    for reference in _MERGED.findall(xml):
        left, top, _, bottom = range_boundaries(reference.decode())
        spans[top - 1].append((left - 1, bottom - 1))
    hidden = [int(row) - 1 for row in _HIDDEN.findall(xml)] if b"hidden=" in xml else []
    del xml
    merged: dict[int, list[int]] = defaultdict(list)

    def completed() -> Iterator[list[str]]:
        running: dict[int, tuple[int, str]] = {}  # column -> last row and text of a merged cell
        for index, row in enumerate(_rows(sheet)):
            running = {column: span for column, span in running.items() if span[0] >= index}
            texts = dict.fromkeys(unsaved.get(index, ()), UNSAVED_FORMULA)
            for column, (_, text) in running.items():
                texts[column] = text
                merged[column].append(index)
            for column, text in texts.items():
                row += [""] * (column + 1 - len(row))
                row[column] = text
            for column, last in spans.get(index, ()):
                if column < len(row):
                    running[column] = last, row[column]
            yield row

    return grid_of(
        name, blocks_of(name, completed()), sheet=sheet.title, merged=merged, hidden=hidden
    )


def _read(name: str, content: bytes, choose: ChoosePart) -> Grid:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"{name} unpacks to more than 1 GB. Save the one sheet as CSV.")
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    heads = {
        sheet.title: [list(map(tidy, row)) for row in islice(_rows(sheet), HEAD_ROWS)]
        for sheet in book.worksheets
    }
    hidden = {sheet.title for sheet in book.worksheets if sheet.sheet_state != "visible"}
    return _read_sheet(name, book[choose(heads, hidden, "sheet")])


def read_workbook(name: str, content: bytes, choose: ChoosePart) -> Grid:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            return _read(name, content, choose)
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own
        raise InputError(
            f"{name} is damaged, or is a document or spreadsheet that is not xlsx. "
            "Open it, and save the table as CSV or xlsx."
        ) from error
