"""The ledger's rows, their families, and the totals of each."""

from collections import Counter
from collections.abc import Mapping, Sequence

import pandas as pd

from analysis.studies.evidence import Evidence
from analysis.studies.ledger.claims import STUDIES, Claim
from analysis.studies.ledger.verdicts import VERDICTS, judge, show

# A family takes the first of these that any of its claims has, so one miss is never hidden.
WORST_FIRST = (
    "differs",
    "inconsistent",
    "reproduced-with-erratum",
    "reproduced",
    "consistent",
    "not-checkable",
)


def rows(
    claims: Sequence[Claim], evidence: Mapping[str, Evidence], origins: Mapping[str, str]
) -> pd.DataFrame:
    """One row a claim. ``evidence`` is keyed by claim, and ``origins`` by part."""
    if repeated := [name for name, n in Counter(claim.id for claim in claims).items() if n > 1]:
        raise ValueError(f"These claims are listed twice: {repeated}")
    table = []
    for claim in claims:
        origin, found = origins.get(claim.part, ""), evidence.get(claim.id, Evidence(None))
        verdict, value, remark = judge(claim, found, origin)
        table.append(
            {
                "id": claim.id,
                "study": claim.study,
                "source": claim.source,
                "published": show(claim.published),
                "reproduced": show(value),
                "tolerance": claim.tolerance,
                "verdict": verdict,
                "data_origin": "" if origin == "missing" else origin,
                "note": " ".join(filter(None, (claim.note.strip(), remark, found.note))),
                "kind": claim.kind,
                "family": claim.family,
                "counted": show(claim.counted),
            }
        )
    return pd.DataFrame(table)


def _counted(ledger: pd.DataFrame) -> pd.DataFrame:
    return ledger[ledger["counted"] == show(True)]


def _tally(table: pd.DataFrame) -> dict[str, int]:
    return {verdict: int((table["verdict"] == verdict).sum()) for verdict in VERDICTS}


def families(ledger: pd.DataFrame) -> pd.DataFrame:
    """One row a family of counted claims: its verdict, and how many claims have each verdict."""
    return pd.DataFrame(
        {
            "family": family,
            "study": own["study"].iloc[0],
            "verdict": min(own["verdict"], key=WORST_FIRST.index),
            "claims": len(own),
            **_tally(own),
        }
        for family, own in _counted(ledger).groupby("family", sort=False)
    )


def totals(ledger: pd.DataFrame) -> dict[str, dict[str, dict[str, int]]]:
    """The verdicts of all claims, of conclusions and of families: in all, and by study."""
    counted = _counted(ledger)
    tables = {
        "claims": counted,
        "conclusions": counted[counted["kind"] == "conclusion"],
        "families": families(ledger),
    }
    return {
        name: {"all": _tally(table)} | {s: _tally(table[table["study"] == s]) for s in STUDIES}
        for name, table in tables.items()
    }
