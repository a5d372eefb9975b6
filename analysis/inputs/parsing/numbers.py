"""Numbers with either decimal mark, and the words for a missing value."""

import math
import re
from collections.abc import Iterable

from analysis.inputs.names import fold
from analysis.inputs.problems import quote

UNSAVED_FORMULA = "#FORMULA!"

_MISSING = re.compile(
    r"|\.|\?+|#?n[./]?a\.?|<na>|nan|nat|null|\\n|n[./]?d\.?|missing|unknown|unk|dk|don'?t know"
    r"|not (done|tested|known|available|recorded|stated)|no (result|sample|data)|pending"
    r"|manquante?s?|inconnue?s?|nsp|ne sait pas|non (fait|teste|renseigne|precise|disponible)e?"
    r"|en attente|\(blank\)|\(vide\)|#null!|#n/d|\.[a-z]"  # the last are Stata's .a to .z
    r"|desconocid[oa]|desconhecid[oa]|ignorad[oa]|s/[di]|ns/n[cr]|pendi?ente|en proceso|em branco"
    r"|(sin|sem) (datos?|dados?|informacion|informacao|resultado|muestra|amostra)"
    r"|(no|nao) (sabe|realizad[oa]|procesad[oa]|testad[oa]|informad[oa]|disponible|disponivel)"
)
# The bounds on digits keep every number finite.
_PLAIN = re.compile(r"[+-]?(\d{1,99}([.,]\d*)?|[.,]\d+)([eE][+-]?\d{1,2})?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:([ .,'’])\d{3})(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_INDIAN = re.compile(r"[1-9]\d?(,\d\d)+,\d{3}")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


def is_missing(text: str) -> bool:
    return bool(_MISSING.fullmatch(fold(text)))


def plain_number(text: str) -> float:
    """A number in which a point or a comma is the decimal mark; NaN for anything else."""
    return float(text.replace(",", ".")) if _PLAIN.fullmatch(text) else math.nan


def is_number(text: str) -> bool:
    return not math.isnan(number(text, "."))


def is_ambiguous(text: str) -> bool:
    """Whether the text is like 1,234 or 1.234, whose mark may be decimal or for thousands."""
    return bool(_EITHER.fullmatch(text))


def number(text: str, decimal_mark: str | None) -> float:
    """A number that may have thousands separators; NaN if it is none, or is ambiguous."""
    if not text.isascii():
        text = fold(text).replace("−", "-")
    if either := _EITHER.fullmatch(text):
        if decimal_mark is None:
            return math.nan
        return plain_number(text if either[1] == decimal_mark else text.replace(either[1], ""))
    if grouped := _GROUPED.fullmatch(text):
        return plain_number(text.replace(grouped[1], ""))
    return plain_number(text.replace(",", "") if _INDIAN.fullmatch(text) else text)


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove: 2,5 and 1.234.567 both prove a comma."""
    marks = set()
    for text in texts:
        if is_ambiguous(text):
            continue
        if grouped := _GROUPED.fullmatch(text):
            marks.add(grouped[2] or {".": ",", ",": "."}.get(grouped[1], ""))
        elif _PLAIN.fullmatch(text):
            marks.update(set(text) & {".", ","})
    return marks - {""}


def unreadable(text: str, expected: str, remedy: str) -> str:
    """Say why a cell is not what was expected."""
    if text == UNSAVED_FORMULA:
        return (
            "a formula has no saved value, or only a placeholder from the program that wrote the "
            "workbook. Open the workbook in a spreadsheet, recalculate it and save it."
        )
    if re.fullmatch(r"#+|#[A-Z/0]+[!?]", text):
        return f"{quote(text)} is a spreadsheet's error mark. Correct the cell and save again."
    found = f"{quote(text)} is not {expected}" if text else "the cell is empty"
    return f"{found}. {remedy}"
