"""The README's numbers are those of the published results, and its links lead somewhere."""

import re

import pytest

from analysis.stages.files import ROOT
from analysis.studies.ledger.claims import STUDIES
from analysis.studies.ledger.verdicts import VERDICTS
from tools import readme

TEXT = (ROOT / "README.md").read_text(encoding="utf-8")


def test_the_table_counts_every_verdict_of_the_published_ledger():
    assert (set(readme.STUDIES), tuple(readme.HEADINGS)) == ({*STUDIES, "all"}, VERDICTS)
    assert readme.verdict_table(ROOT) in TEXT, "run: python -m tools.readme"


@pytest.mark.parametrize("page", ["README.md", "docs/reproducing.md"])
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", (ROOT / page).read_text(encoding="utf-8"))
    assert [target for target in targets if not ((ROOT / page).parent / target).exists()] == []
