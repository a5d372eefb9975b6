"""Serology and vaccination: how many said yes, out of how many, by age."""

import numpy as np

from analysis.arrays import Array
from analysis.inputs.ages.rules import read_ages
from analysis.inputs.design import read_sample
from analysis.inputs.kinds.line_lists import refuse_hidden_counts
from analysis.inputs.kinds.years import read_sample_times, read_survey_years, warn_of_long_sampling
from analysis.inputs.layout.columns import ANSWERS
from analysis.inputs.layout.roles import header_key
from analysis.inputs.parsing.numbers import is_missing
from analysis.inputs.parsing.results import Outcome
from analysis.inputs.percentages import holds_shares, read_answer_counts
from analysis.inputs.records import Records
from analysis.inputs.surveys import Prevalence
from analysis.inputs.table import Table
from analysis.inputs.titres import TitreColumn, measured_rows, read_titres, titres_by_group
from analysis.inputs.values import read_counts, read_outcomes, require


def read_results(records: Records, *roles: str) -> tuple[Array, dict[str, TitreColumn]]:
    """Whether each row is positive, (rows, roles), and the titres of the roles with a cut-off.

    A row without every result is left out.
    """
    table = records.table
    if "n_sample" in table.roles:
        records.weigh(read_counts(table, "n_sample"))
        require(table, "n_sample", records.kept, "Write 0 if there were none.")
        table.warnings.append(
            f"Each row was taken to stand for as many people as column {table.title('n_sample')} "
            "says. If each row is one person, add --column n_sample= with no name."
        )
        records.kept &= records.people > 0
    else:
        table.notes.append("Each row is one person.")
    cutoffs = {role: table.request.cutoff(role) for role in roles}
    titres = {role: read_titres(table, role, cutoff) for role, cutoff in cutoffs.items() if cutoff}
    outcomes = np.column_stack(
        [titres[role].outcome if role in titres else read_outcomes(table, role) for role in roles]
    )
    records.leave_out((outcomes == Outcome.MISSING).any(axis=1), "no result")
    records.leave_out((outcomes == Outcome.EQUIVOCAL).any(axis=1), "an equivocal result")
    return outcomes == Outcome.POSITIVE, titres


def _refuse_frequencies(table: Table, positive: Array, tested: Array) -> None:
    """Beside "n", a column of 0 and 1 may be each row's result and not a count."""
    yes, _, answer = ANSWERS[table.request.kind]
    keys = [header_key(table.headers[table.roles.get(role, 0)]) for role in (yes, "n_sample")]
    listed = len(positive) >= max(20, 1.5 * len(table.cells(table.anchor).labels))
    if (
        (keys[1] in ("n", "count", "freq", "frequency", "effectif", "nombre") or listed)
        and not keys[0].startswith("n")
        and not holds_shares(table, yes)
        and yes not in table.request.columns()
        and set(positive[~np.isnan(positive)]) == {0, 1}
        and (tested > 1).any()
    ):
        name = table.flag(table.roles[yes])
        table.fail(
            f"column {table.title(yes)} has only 0 and 1. If it is the result of everyone in the "
            f"row, add --column {answer}={name}. If it is a count, add --column {yes}={name}."
        )


def _from_counts(records: Records, yes: str, no: str) -> tuple[Array, Array]:
    table = records.table
    roles = [role for role in (yes, no, "n_equivocal", "n_sample") if role in table.roles]
    counts = read_answer_counts(table, yes, roles)
    positive = counts[yes]
    equivocal = np.nan_to_num(counts.get("n_equivocal", np.zeros(len(positive))))
    classified = positive + equivocal + counts.get(no, 0)
    tested = counts.get("n_sample", classified)
    records.weigh(tested)
    _refuse_frequencies(table, positive, tested)

    uncounted = np.isnan(positive) & ~(counts["n_sample" if "n_sample" in counts else no] > 0)
    table.left_out["rows with no counts"] += int((uncounted & records.kept).sum())
    records.kept &= ~uncounted
    for role in set(roles) - {"n_equivocal"}:
        require(table, role, records.kept, "Write the count, 0 for none, or delete the row.")
    table.complain(
        positive > tested,
        yes,
        lambda row: (
            f"{positive[row]:.0f} is more than the {tested[row]:.0f} tested or asked in "
            f"column {table.title('n_sample')}. Correct the counts, or check that the columns "
            "are not exchanged."
        ),
    )
    mismatch = (classified > tested) | ((classified < tested) & (no in counts))
    table.complain(
        mismatch & (positive <= tested),
        roles[-1],
        lambda row: (
            f"{tested[row]:.0f} is not the sum of the results, {classified[row]:.0f}. "
            "Correct the counts, or set this column aside with --column n_sample= and no name."
        ),
    )

    for column in table.spare() if no not in counts else ():
        if header_key(table.headers[column]) and is_missing(table.headers[column]):
            table.warnings.append(
                f"Column {table.title(column)} was not read. If {table.title('n_sample')} includes "
                "these people, they were counted as negative: take them out of it."
            )

    rule = table.request.options.equivocal
    if equivocal.any() and no not in counts:
        table.notes.append(f"Column {table.title('n_sample')} is taken to include the equivocal.")
    if rule == "drop":
        table.left_out["people with an equivocal result"] += int(equivocal[records.kept].sum())
        tested = tested - equivocal
        records.people = np.nan_to_num(tested)
    elif equivocal.any():
        positive = positive + equivocal * (rule == "positive")
        table.notes.append(
            f"{equivocal[records.kept].sum():,.0f} equivocal results count as {rule}."
        )
    records.kept &= tested != 0
    return positive, tested


def build_prevalence(table: Table) -> dict[str, Prevalence]:
    yes, no, answer = ANSWERS[table.request.kind]
    records = Records(table)
    titres = None
    if answer in table.roles:
        results, columns = read_results(records, answer)
        answers, titres = results[:, 0], columns.get(answer) if table.request.keep_titres else None
        positive, tested = answers * records.people, records.people
        if not records.counted:
            refuse_hidden_counts(records, "n_sample", answers)
    else:
        positive, tested = _from_counts(records, yes, no)
    keys = {}
    if table.request.by_year:
        keys["survey_year"] = read_survey_years(records)
        if table.request.dated:
            keys["sample_time"] = read_sample_times(table, keys["survey_year"])
    else:
        warn_of_long_sampling(records)
    keys["age_min"], keys["age_max"] = read_ages(records, year=keys.get("survey_year"))
    measurable = titres is not None and measured_rows(records, keys, titres)
    sample = read_sample(records, keys.get("survey_year"), also=measurable)
    groups = records.add_up(
        keys, {"positive": positive, "tested": tested}, whole=("survey_year", "positive", "tested")
    )
    counts = np.column_stack([positive, tested - positive])
    designs = sample.designs(records.kept, keys, counts) if sample else {}
    measured = titres_by_group(records, keys, titres, sample) if titres else {}
    return {
        group: Prevalence(**rows, design=designs.get(group), titres=measured.get(group))
        for group, rows in groups.items()
    }
