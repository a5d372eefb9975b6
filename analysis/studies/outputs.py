"""What a study hands to its stage to be written, and gets back from an earlier stage."""

from typing import Any

# By file name: a table for a .csv, arrays by name for a .npz, Evidence by claim for evidence.json,
# and plain values for any other .json.
Outputs = dict[str, Any]
