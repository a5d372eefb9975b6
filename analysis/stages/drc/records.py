"""The three files of records, restricted or synthetic, by province."""

from collections.abc import Iterable
from typing import Any

from analysis.errors import InputError
from analysis.inputs.names import group_key
from analysis.inputs.options import ReadOptions
from analysis.inputs.tables import read_table
from analysis.stages.files import RESOLVED

RECORDS = RESOLVED / "drc"


def read_records(provinces: Iterable[str]) -> dict[str, dict[str, Any]]:
    """For each province, the surveys of the streams that have rows for it."""
    records: dict[str, dict[str, Any]] = {province: {} for province in provinces}
    known = {group_key(province): province for province in records}
    for stream in ("serology", "vaccination", "cases"):
        dataset = read_table(stream, RECORDS / f"{stream}.csv", ReadOptions(by="province"))
        if unknown := [name for name in dataset.groups if group_key(name) not in known]:
            raise InputError(
                f"{stream}.csv has rows for {', '.join(unknown)}, which would be ignored. "
                f"The provinces are {', '.join(records)}."
            )
        for name, survey in dataset.groups.items():
            records[known[group_key(name)]][stream] = survey
    return records
