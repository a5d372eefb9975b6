"""What a study hands to the claims ledger, which alone decides the verdicts."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path

from analysis.stages.files import write_json

Value = float | bool | str | None


@dataclass(frozen=True)
class Evidence:
    """Our answer to one published claim."""

    value: Value  # from the source's printed data and stated method; None if there is none
    note: str = ""
    erratum: str = ""  # the error in the source that is repeated or mended in `with_erratum`
    with_erratum: Value = None
    correct: Value = None  # the value with every known error mended; needed with `erratum`


def write_evidence(evidence: Mapping[str, Evidence], folder: Path) -> None:
    """Write ``evidence.json``, keyed by the claim ids of manuscript/claims.yaml."""
    rows = {
        claim: {key: item for key, item in asdict(found).items() if item is not None and item != ""}
        for claim, found in evidence.items()
    }
    write_json(rows, folder / "evidence.json")
