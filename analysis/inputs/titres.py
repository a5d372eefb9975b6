"""A column of titres, read as results by ``--cutoff``."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inputs.design import Sample
from analysis.inputs.parsing.numbers import is_ambiguous, unreadable
from analysis.inputs.parsing.results import Outcome, stated_outcome
from analysis.inputs.parsing.titres import Cutoff, classify, describe, parse_titre
from analysis.inputs.problems import quote
from analysis.inputs.records import Records
from analysis.inputs.surveys import Titres
from analysis.inputs.table import Table
from analysis.inputs.values import apply_equivocal_rule, decimal_mark, refuse, stated_results

_CODES = (999, 9999, 99999, 999999)  # often written for "not tested"


@dataclass(frozen=True, eq=False)
class TitreColumn:
    """One entry for each of a table's rows."""

    outcome: Array  # after --equivocal
    value: Array  # NaN where the result is missing, or is given as a word
    censored: Array  # -1 where the titre is below the value, 1 where it is above, else 0


def _why_unread(text: str, mark: str | None, cutoff: Cutoff) -> str:
    if not np.isnan(parse_titre(text, mark).value):
        return (
            f"{quote(text)} does not settle the result, which is {describe(cutoff)}. Check "
            f'--cutoff, or say what it means, as in --value "missing={text}".'
        )
    if is_ambiguous(text.lstrip("<>=≤≥ ")):
        return (
            f"{quote(text)} may have a decimal mark or a thousands separator. "
            "Save it with no thousands separator."
        )
    remedy = "Write it with no unit, as in 32, 1:32 or <8, or explain it with --value."
    return unreadable(text, "a titre", remedy)


def _check_scale(table: Table, role: str, value: Array, cutoff: Cutoff) -> None:
    """Codes read as titres, or a cut-off in another unit, would give a plausible wrong share."""
    known, title = value[~np.isnan(value)], table.title(role)
    if np.isin(known, (0, 1)).all():
        table.fail(
            f"column {title} holds results, not titres. Leave out --cutoff, or name the column of "
            f"titres with --column {role}=NAME."
        )
        return
    if cutoff[0] > 0:
        problem = "is no titre. If it is a code, explain it, as in --value missing=-99."
        refuse(table, role, (value < 0) & (value % 1 == 0), problem)
    if known.max() < cutoff[0] or known.min() > cutoff[1]:
        table.warnings.append(
            f"The titres in column {title} run from {known.min():g} to {known.max():g}, all on one "
            "side of the cut-off. Check that --cutoff is in the same unit."
        )
    low, high = cutoff
    if low < high < 10 and low % 1 == high % 1 == 0 and decimal_mark(table, role) == ",":
        table.warnings.append(
            f"--cutoff {low:g},{high:g} was read as an equivocal range from {low:g} to {high:g}. "
            f"If it is one number, write --cutoff {low:g}.{high:g}."
        )
    if known.max() in _CODES:
        table.warnings.append(
            f"In column {title}, {known.max():g} was read as a titre. If it is a code for no "
            f"result, add --value missing={known.max():g}."
        )


def read_titres(table: Table, role: str, cutoff: Cutoff) -> TitreColumn:
    """Words such as "negative", and the codes of ``--value``, may stand among the titres."""
    cells, stated, mark = table.cells(role), stated_results(table), decimal_mark(table, role)
    titres = [parse_titre(label, mark) for label in cells.labels]
    outcomes, values = [], []
    for label, titre in zip(cells.labels, titres, strict=True):
        is_titre = not np.isnan(titre.value)
        meaning = Outcome.UNKNOWN if is_titre and not stated else stated_outcome(label, stated)
        outcomes.append(classify(titre, cutoff) if meaning is Outcome.UNKNOWN else meaning)
        values.append(np.nan if meaning is Outcome.MISSING else titre.value)
    outcome, value = np.array(outcomes, int)[cells.codes], np.array(values, float)[cells.codes]
    unread = outcome == Outcome.UNKNOWN
    refuse(table, role, unread, lambda text: _why_unread(text, mark, cutoff))
    if not unread.any():
        _check_scale(table, role, value, cutoff)
    table.notes.append(f"Column {table.title(role)} was read as titres: {describe(cutoff)}.")
    side = np.array([(">" in titre.sign) - ("<" in titre.sign) for titre in titres], int)
    return TitreColumn(apply_equivocal_rule(table, outcome), value, side[cells.codes])


def measured_rows(records: Records, keys: Mapping[str, Array], column: TitreColumn) -> Array:
    """The rows with a titre and everything else, though an equivocal result is left out of fits."""
    complete = ~np.isnan([column.value, *keys.values()]).any(axis=0) & (records.group >= 0)
    return complete & (records.people > 0) & (records.kept | (column.outcome == Outcome.EQUIVOCAL))


def titres_by_group(
    records: Records, keys: Mapping[str, Array], column: TitreColumn, sample: Sample | None
) -> dict[str, Titres]:
    """The titres of each group, by the ages and years that ``keys`` give."""
    used = measured_rows(records, keys, column) & (sample is None or sample.weight > 0)
    if worded := int(records.people[records.kept & ~used].sum()):
        records.table.warnings.append(
            f"Some results ({worded:,}) are words, not titres. They count in the shares but "
            "not in the geometric means, which may then be biased. Write a bound, such as <8."
        )
    keys = {**keys, "titre": column.value, "censored": column.censored}
    frame = pd.DataFrame({"group": records.group, **keys, "people": records.people})[used]
    sums = frame.groupby(["group", *keys]).sum().reset_index(list(keys))
    designs = sample.designs(used, keys, records.people[:, None]) if sample else {}
    return {
        records.names[group]: Titres(
            **{name: rows[name].to_numpy() for name in rows},
            design=designs.get(records.names[group]),
        )
        for group, rows in sums.groupby(level="group")
    }
