"""Write a study's evidence where the ledger reads it."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path

from analysis.stages.files import write_json
from analysis.studies.evidence import Evidence


def write_evidence(evidence: Mapping[str, Evidence], folder: Path) -> None:
    """Write ``evidence.json``, keyed by the claim ids of manuscript/claims.yaml."""
    rows = {
        claim: {key: item for key, item in asdict(found).items() if item is not None and item != ""}
        for claim, found in evidence.items()
    }
    write_json(rows, folder / "evidence.json")
