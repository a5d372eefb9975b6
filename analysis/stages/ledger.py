"""Compare every published claim with our evidence: results/claims.csv and the metrics."""

from collections import Counter
from pathlib import Path

import pandas as pd
import yaml

from analysis.stages.claims import STUDIES, VERDICTS, Claim, expand, judge, show
from analysis.stages.evidence import Evidence
from analysis.stages.files import MISSING, RESULTS, origin_of, read_json, write_csv, write_json

CLAIMS = Path("manuscript/claims.yaml")


def _evidence(part: str, claims: list[Claim]) -> dict[str, Evidence]:
    """A part's evidence. A claim without any, or evidence for no claim, is a mistake of ours."""
    expected = {claim.id for claim in claims if claim.part == part}
    if not part or origin_of(RESULTS / part) == MISSING:
        return dict.fromkeys(expected, Evidence(None))
    found = read_json(RESULTS / part / "evidence.json")
    if unmatched := expected ^ set(found):
        raise ValueError(f"{CLAIMS} and {part}/evidence.json differ in {sorted(unmatched)[:20]}")
    return {name: Evidence(fields.pop("value", None), **fields) for name, fields in found.items()}


def ledger(claims: list[Claim]) -> pd.DataFrame:
    if repeated := [name for name, n in Counter(claim.id for claim in claims).items() if n > 1]:
        raise ValueError(f"{CLAIMS} repeats {repeated}")
    evidence = {part: _evidence(part, claims) for part in {claim.part for claim in claims}}
    rows = []
    for claim in claims:
        origin = origin_of(RESULTS / claim.part) if claim.part else ""
        found = evidence[claim.part][claim.id]
        verdict, value, remark = judge(claim, found, origin)
        rows.append(
            {
                "id": claim.id,
                "study": claim.study,
                "source": claim.source,
                "published": show(claim.published),
                "reproduced": show(value),
                "tolerance": claim.tolerance,
                "verdict": verdict,
                "data_origin": "" if origin == MISSING else origin,
                "note": " ".join(filter(None, (claim.note.strip(), remark, found.note))),
            }
        )
    return pd.DataFrame(rows)


def _totals(rows: pd.DataFrame) -> dict[str, int]:
    return {verdict: int((rows["verdict"] == verdict).sum()) for verdict in VERDICTS}


def main() -> None:
    entries = yaml.safe_load(CLAIMS.read_text(encoding="utf-8"))
    claims = [claim for entry in entries for claim in expand(entry)]
    rows = ledger(claims)
    write_csv(rows, RESULTS / "claims.csv")

    by_study = {study: _totals(rows[rows["study"] == study]) for study in STUDIES}
    metrics: dict[str, object] = {"claims": {"all": _totals(rows), **by_study}}
    for part in dict.fromkeys(claim.part for claim in claims if claim.part):
        if (origin := origin_of(RESULTS / part)) != MISSING:
            headline = read_json(RESULTS / part / "numbers.json").get("headline", {})
            metrics[part] = {"data_origin": origin, **headline}
    write_json(metrics, RESULTS / "metrics.json")


if __name__ == "__main__":
    main()
