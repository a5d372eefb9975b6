"""Joint measles, mumps and rubella results, by survey year and birth cohort."""

import numpy as np

from analysis.antigens import ANTIGENS
from analysis.arrays import Array
from analysis.inputs.ages.written import written_ages
from analysis.inputs.design import read_sample
from analysis.inputs.kinds.line_lists import refuse_hidden_counts
from analysis.inputs.kinds.prevalence import read_results
from analysis.inputs.kinds.years import read_survey_years
from analysis.inputs.layout.roles import STATE_ROLES
from analysis.inputs.limits import MAX_AGE
from analysis.inputs.parsing.age_labels import Form
from analysis.inputs.parsing.numbers import plain_number
from analysis.inputs.problems import row_list
from analysis.inputs.records import Records
from analysis.inputs.surveys import Trivariate
from analysis.inputs.table import Table
from analysis.inputs.values import read_counts, read_years, refuse, require


def _counts(records: Records) -> dict[str, Array]:
    table = records.table
    if STATE_ROLES[0] not in table.roles:
        # The states are in binary order, with a negative result as the digit 1.
        state = ~read_results(records, *ANTIGENS)[0] @ np.array([4, 2, 1])
        if not records.counted:
            refuse_hidden_counts(records, "n_sample", state)
        return {role: (state == i) * records.people for i, role in enumerate(STATE_ROLES)}
    counts = {role: read_counts(table, role) for role in STATE_ROLES}
    stacked = np.array(list(counts.values()))
    records.weigh(np.nansum(stacked, axis=0))
    uncounted = np.isnan(stacked).all(axis=0)
    table.left_out["rows with no counts"] += int(uncounted.sum())
    for role in STATE_ROLES:
        require(table, role, records.kept & ~uncounted, "Write the count, or 0 for none.")
    for column in table.spare("n_sample"):
        total = table.cells(column).map(plain_number, float)
        if len(differ := table.rows[(np.abs(total - records.people) > 0) & records.kept] + 1):
            table.warnings.append(
                f"The eight counts do not add up to column {table.title(column)} in "
                f"{row_list(differ)}. The counts were used: check them."
            )
    records.kept &= records.people > 0
    return counts


def _cohorts(records: Records, year: Array) -> Array:
    table, role = records.table, records.table.anchor
    if role in ("birth_cohort", "birth_date"):
        cohort = read_years(table, role)
        refuse(table, role, cohort > year, "is after the survey year. Correct one of the two.")
        refuse(table, role, year - cohort > MAX_AGE, f"gives an age over {MAX_AGE}. Correct it.")
    else:
        ages = written_ages(table, role, completed=True)
        problem = "is an age group. This model follows birth cohorts: give single years of age."
        refuse(table, role, (ages["form"] > Form.SINGLE).to_numpy(), problem)
        cohort = year - np.floor(ages["low"] / ages["low_unit"]).to_numpy()
        table.notes.append("The birth cohort is the survey year less the age in completed years.")
    records.leave_out_missing(role, np.isnan(cohort), "birth cohort")
    return cohort


def build_trivariate(table: Table) -> dict[str, Trivariate]:
    records = Records(table)
    counts = _counts(records)
    year = read_survey_years(records)
    keys = {"survey_year": year, "birth_cohort": _cohorts(records, year)}
    sample = read_sample(records, year)
    groups = records.add_up(keys, counts, whole=[*keys, *counts])
    profiles = np.column_stack(list(counts.values()))
    designs = sample.designs(records.kept, keys, profiles) if sample else {}
    return {
        name: Trivariate(
            rows["survey_year"],
            rows["birth_cohort"],
            np.column_stack([rows[role] for role in STATE_ROLES]),
            designs.get(name),
        )
        for name, rows in groups.items()
    }
