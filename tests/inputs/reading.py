"""Tables written inline, and surveys as plain rows to compare."""

from dataclasses import astuple

import numpy as np


def rows(dataset, group="all"):
    """A group's survey as tuples, in the order of its fields."""
    columns = [column for column in astuple(dataset.groups[group]) if column is not None]
    return [tuple(row) for row in np.column_stack(columns).round(6).tolist()]


def every_row(dataset):
    return {group: rows(dataset, group) for group in dataset.groups}


def table(header, lines):
    """Text in which " / " ends a line."""
    return " / ".join([header, *lines])
