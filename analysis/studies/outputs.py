"""What a study hands to its stage to be written, and gets back from an earlier stage."""

from collections.abc import Mapping
from typing import Any

# By file name: a table for a .csv, arrays by name for a .npz, Evidence by claim for evidence.json,
# and plain values for any other .json.
Outputs = dict[str, Any]


def as_csv(tables: Mapping[str, Any]) -> Outputs:
    """Tables by name, as the files NAME.csv."""
    return {f"{name}.csv": rows for name, rows in tables.items()}
