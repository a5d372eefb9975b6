"""One sheet of an xlsx workbook to a grid."""

import io
import math
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from analysis.errors import InputError
from analysis.inputs.files.frames import cell_text
from analysis.inputs.files.grid import HEAD_ROWS, ChoosePart, Grid, blocks_of, grid_of, tidy
from analysis.inputs.limits import MAX_UNPACKED_BYTES
from analysis.inputs.names import fold
from analysis.inputs.parsing.numbers import UNSAVED_FORMULA
from analysis.inputs.parsing.units import unit_of

_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN = re.compile(rb'<row (?=[^>]*hidden="(?:1|true)")[^>]*?\br="(\d+)"')
# A formula with no stored value. One whose value is the empty text has t="str".
_UNSAVED = re.compile(
    rb'<c (?![^>]*t="str")[^>]*?r="([A-Z]+\d+)"[^>]*><f[^>]*(?:/>|>[^<]*</f>)'
    rb"(?:<v ?/>|<v></v>)?</c>"
)
_FORMULA = re.compile(rb'<c [^>]*?\br="([A-Z]+\d+)"[^>/]*><f[ >/]')
# Programs that cannot calculate, such as XlsxWriter, save 0 for each formula and set this flag.
_RECALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')  # the text that a cell format shows as it is
_PERCENT_FORMATS = (9, 10)  # the built-in 0% and 0.00%


def _unit_shown(number_format: str) -> tuple[int, str]:
    """The factor and the text by which a cell format shows a percentage or a unit of time."""
    positive = re.sub(r"\[[^]]*]|[_*].", "", number_format.split(";")[0])
    literal = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(positive)).strip()
    if "%" in _LITERAL.sub("", positive):
        return 100, "%"
    if literal == "%":
        return 1, "%"
    return 1, "" if math.isnan(unit_of(fold(literal).strip(".()"))) else f" {literal.strip('.()')}"


def _text_as_shown(cell: Any, units: dict[str, tuple[int, str]]) -> str:
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return cell_text(cell.value)
    if cell.number_format not in units:
        units[cell.number_format] = _unit_shown(cell.number_format)
    factor, unit = units[cell.number_format]
    return cell_text(cell.value * factor) + unit


def _rows(sheet: Any) -> Iterator[list[str]]:
    """Each row's texts. A number keeps the unit that its format shows, as in 30% or 9 months."""
    sheet.reset_dimensions()  # some programs state a wrong size, which would cut the table
    book = sheet.parent
    # Formats are slow to look up, and most workbooks have none that shows a unit.
    plain = not any(style.numFmtId in _PERCENT_FORMATS for style in book._cell_styles) and not any(
        _unit_shown(number_format)[1] for number_format in book._number_formats
    )
    text = cell_text if plain else partial(_text_as_shown, units={})
    for values in sheet.iter_rows(values_only=plain):
        row = [text(value) for value in values]
        while row and not row[-1]:
            row.pop()
        yield row


def _read_sheet(name: str, sheet: Any, placeholders: bool) -> Grid:
    """With ``placeholders``, no formula's saved value can be trusted."""
    # The streaming reader of openpyxl shows no merged cells, hidden rows or unsaved formulas.
    with sheet._get_source() as source:
        xml = source.read()
    formulas = _FORMULA if placeholders else _UNSAVED
    unsaved = defaultdict(list)
    for reference in formulas.findall(xml) if b"<f" in xml else ():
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
        books = [part for part in archive.namelist() if part.endswith("workbook.xml")]
        placeholders = any(_RECALCULATE.search(archive.read(part)) for part in books)
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    heads = {
        sheet.title: [list(map(tidy, row)) for row in islice(_rows(sheet), HEAD_ROWS)]
        for sheet in book.worksheets
    }
    hidden = {sheet.title for sheet in book.worksheets if sheet.sheet_state != "visible"}
    return _read_sheet(name, book[choose(heads, hidden, "sheet")], placeholders)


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
