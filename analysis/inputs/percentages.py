"""Percentages and proportions, where counts of the positive or vaccinated are expected."""

import re

import numpy as np

from analysis.arrays import Array
from analysis.inputs.layout.roles import SHARES, roles_of
from analysis.inputs.names import fold
from analysis.inputs.parsing.numbers import is_missing, plain_number, unreadable
from analysis.inputs.parsing.units import words_of
from analysis.inputs.problems import quote, row_list
from analysis.inputs.table import Table
from analysis.inputs.values import read_counts, refuse, unexplained

_PERCENT_WORD = (
    r"pct|perc|per ?cent\w*|po(u)?rcent\w*|prozent|procent\w*|persen\w*"
    r"|(per|pour|por) 100(?![ ,.]?0)"
)
# In "95% CI" or "a sensitivity of 98%", the sign belongs to that number alone.
_PERCENT = re.compile(rf"(?<!\d)(?<!\d )%|(?<![a-z])({_PERCENT_WORD})(?![a-z])")
_PROPORTION = re.compile("proportions?|proporcion|proporcao")
_SHARE_WORD = re.compile(
    f"{_PROPORTION.pattern}|prop|share|fraction|rate|taux|ta[sx]a|(s[eo]ro)?prev(alenc(e|ia))?"
)
_COUNT_WORD = re.compile("n|no|nb|num|numbers?|nombre|numero|counts?|effectifs?")


def _says_percent(text: str) -> bool:
    return bool(_PERCENT.search(fold(text)) or _PERCENT.search(" ".join(words_of(text))))


def _labels(table: Table, column: int) -> list[str]:
    """What the file says of this column alone: header, variable label, and a lone % over it."""
    above = table.above(column)
    lone = above if _PERCENT.fullmatch(fold(above).strip("()[] ")) else ""
    return [table.headers[column], table.grid.descriptions.get(column, ""), lone]


def _says_count(text: str) -> bool:
    return any(map(_COUNT_WORD.fullmatch, words_of(text)))


def _is_percent(table: Table, column: int) -> bool:
    labels = [text for text in _labels(table, column) if not _says_count(text)]
    return any(map(_says_percent, labels)) or _has_signs(table, column)


def _has_signs(table: Table, column: int) -> bool:
    labels = table.cells(column).labels
    return any(x.endswith("%") and plain_number(x[:-1].strip()) >= 0 for x in labels)


def holds_shares(table: Table, role: str) -> bool:
    """Whether the file or the user says that a column of counts holds shares instead."""
    column, stated = table.roles[role], table.request.columns()
    if role == "population":  # shares of a population serve as its counts, with a warning
        return False
    if SHARES.get(role) in stated and not stated.get(role):
        return bool(stated[SHARES[role]][1]) or _has_signs(table, column)
    header = table.headers[column]
    named = roles_of(header) & {*SHARES.values()} or any(
        map(_SHARE_WORD.fullmatch, words_of(header))
    )
    return bool(named) or _is_percent(table, column)


def refuse_shares(table: Table, role: str) -> None:
    """Refuse percentages in a column that must hold counts."""
    if holds_shares(table, role):
        table.fail(
            f"column {table.title(role)} holds percentages or proportions, but {role} must be a "
            f"count. Give the counts, or name another column with --column {role}=NAME."
        )
        table.raise_problems()


def _check_titles(table: Table, role: str, counts: Array, tested: Array) -> None:
    """Ask, where a title speaks of percentages and nothing shows that these are counts."""
    said = [x for x in table.captions if _says_percent(x) or _PROPORTION.search(fold(x))]
    units = [label for column in table.spare() for label in table.categories(column)]
    said += [label for label in units if _PERCENT.fullmatch(fold(label))]
    if not said or SHARES[role] in table.request.columns() or (counts > 100).any():
        return
    if _says_count(table.headers[table.roles[role]]):
        return
    with np.errstate(invalid="ignore", divide="ignore"):
        share = np.nan_to_num(counts / tested)
    for column in table.spare():  # the title may speak of another column
        values = np.nan_to_num(_written(table, column))
        header = table.headers[column]
        about_these = SHARES[role] in roles_of(header) or _PERCENT.fullmatch(fold(header))
        if about_these or (np.abs(values - 100 * share) <= 0.5).all():
            return
    table.fail(
        f"{quote(said[0])} speaks of percentages, and column {table.title(role)} may hold them. If "
        f"it does, add --column {SHARES[role]}={table.flag(role)}. If it holds counts, add "
        f"--column {SHARES[role]}= with no name."
    )


def _written(table: Table, column: int) -> Array:
    return table.cells(column).map(lambda text: plain_number(text.rstrip("% \xa0")), float)


def _rounding(table: Table, column: int) -> float:
    """Half a unit of the last decimal that the column shows."""
    texts = [text for text in table.cells(column).labels if not is_missing(text)]
    decimals = [len(x[1].rstrip("0")) for text in texts if (x := re.search(r"[.,](\d+)", text))]
    return 0.5 * 10.0 ** -min(max(decimals, default=0), 6)


def _counts_from_shares(table: Table, role: str, tested: Array) -> Array:
    """The nearest whole counts, from percentages or proportions of those ``tested``."""
    column, title = table.roles[role], table.title(role)
    values = _written(table, column)
    remedy = "Write it in figures alone."
    unread = unexplained(table, role, np.isnan(values))
    refuse(table, role, unread, lambda text: unreadable(text, "a percentage", remedy))

    def inexact(scale: int) -> Array:
        """The rows whose share no whole count could give."""
        counts = values / scale * tested
        return np.abs(counts - counts.round()) > _rounding(table, column) / scale * tested + 1e-9

    scale = 100
    if not (values > 1).any() and (values > 0).any() and not _has_signs(table, column):
        # A spreadsheet saves 30% as 0.3, whatever the header says.
        if not _is_percent(table, column) or inexact(100).any():
            scale = 1
        else:
            table.fail(
                f"column {title} has no value over 1, so it may hold percentages or proportions. "
                "Write % after each percentage, or give the counts."
            )
    refuse(
        table, role, (values < 0) | (values > scale), f"is not between 0 and {scale}. Correct it."
    )
    values[(values < 0) | (values > scale)] = np.nan
    table.notes.append(
        f"Column {title} was read as {'percentages' if scale == 100 else 'proportions'} of column "
        f"{table.title('n_sample')}, and rounded to whole people."
    )
    if (odd := inexact(scale)).any():
        table.warnings.append(
            f"No whole number of people gives the share in column {title} in "
            f"{row_list(table.rows[odd] + 1)}. If the shares are weighted or adjusted, the "
            "intervals may be too narrow."
        )
    return (values / scale * tested).round()


def read_answer_counts(table: Table, yes: str, roles: list[str]) -> dict[str, Array]:
    """The counts in these columns. Beside the number tested, ``yes`` may be a share of it."""
    shares = "n_sample" in roles and holds_shares(table, yes)
    counted = [role for role in roles if not (shares and role == yes)]
    for role in counted:
        refuse_shares(table, role)
    counts = {role: read_counts(table, role) for role in counted}
    tested = counts.get("n_sample", sum(map(np.nan_to_num, counts.values())))
    has_negatives = bool({"n_seronegative", "n_unvaccinated"} & {*roles})
    if shares:
        counts[yes] = _counts_from_shares(table, yes, tested)
    elif not has_negatives or (np.abs(tested - 100) <= 1).all():  # else their sum shows counts
        _check_titles(table, yes, counts[yes], tested)
    return counts
