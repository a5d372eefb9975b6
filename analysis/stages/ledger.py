"""Compare every published claim with our evidence: the ledger, its families and the metrics."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.stages.files import (
    MISSING,
    RESULTS,
    origin_of,
    read_json,
    read_yaml,
    write_csv,
    write_json,
)
from analysis.studies.evidence import Evidence
from analysis.studies.ledger import tables
from analysis.studies.ledger.claims import Claim, expand

CLAIMS = Path("manuscript/claims.yaml")
# These give no verdict on a source, but their headline values are metrics too.
FURTHER_PARTS = ("drc", "drc_simulation")


def on_best_data(claim: Claim) -> Claim:
    part = claim.restricted_part
    return (
        replace(claim, part=part) if part and origin_of(RESULTS / part) == "restricted" else claim
    )


def _origins(claims: list[Claim]) -> dict[str, str]:
    parts = dict.fromkeys(claim.part for claim in claims if claim.part)
    return {part: origin_of(RESULTS / part) for part in parts}


def _evidence(part: str, claims: list[Claim]) -> dict[str, Evidence]:
    """A part's evidence. A claim without any, or evidence for no claim, is a mistake of ours."""
    found = read_json(RESULTS / part / "evidence.json")
    if unmatched := {claim.id for claim in claims if claim.part == part} ^ set(found):
        raise ValueError(f"{CLAIMS} and {part}/evidence.json differ in {sorted(unmatched)[:20]}")
    return {name: Evidence(fields.pop("value", None), **fields) for name, fields in found.items()}


def ledger(claims: list[Claim]) -> pd.DataFrame:
    origins = _origins(claims)
    evidence: dict[str, Any] = {}
    for part, origin in origins.items():
        if origin != MISSING:
            evidence |= _evidence(part, claims)
    return tables.rows(claims, evidence, origins)


def main() -> None:
    entries = read_yaml(CLAIMS)
    claims = [on_best_data(claim) for entry in entries for claim in expand(entry)]
    rows = ledger(claims)
    write_csv(rows, RESULTS / "claims.csv")
    write_csv(tables.families(rows), RESULTS / "families.csv")

    metrics: dict[str, Any] = tables.totals(rows)
    further = {part: origin_of(RESULTS / part) for part in FURTHER_PARTS}
    for part, origin in (_origins(claims) | further).items():
        if origin != MISSING:
            headline = read_json(RESULTS / part / "numbers.json").get("headline", {})
            metrics[part] = {"data_origin": origin, **headline}
    write_json(metrics, RESULTS / "metrics.json")


if __name__ == "__main__":
    main()
