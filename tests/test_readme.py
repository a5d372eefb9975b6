"""The README's numbers are those of the published results, and its links lead somewhere."""

import re

import pandas as pd
import pytest

from analysis.stages.files import ROOT, read_json
from analysis.studies.ledger.claims import STUDIES
from analysis.studies.ledger.verdicts import VERDICTS
from tools import readme

TEXT = (ROOT / "README.md").read_text(encoding="utf-8")
PROSE = " ".join(TEXT.replace("−", "-").split())
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
RESULTS = ROOT / "published/results"


def test_the_congolese_findings_quote_the_published_numbers():
    chains, refit = (read_json(RESULTS / f"drc_{p}/numbers.json") for p in ("authors", "refit"))
    plotted, corrected = (chains["risk_ratio"][key] for key in ("risk_as_plotted", "risk"))
    bias = refit["headline"]
    for phrase in (
        f"about {plotted['median']:.0f} times that from sera as plotted",
        f"and {corrected['median']:.2f} times once corrected",
        f"falls in {corrected['falls']} of {len(chains['names'])} provinces",
        f"bias is {bias['bias_hazard']:.2f} as drafted, and {bias['bias_take']:.3f} when",
    ):
        assert phrase in PROSE


def test_the_findings_in_words_follow_from_the_published_results():
    ledger = pd.read_csv(RESULTS / "claims.csv", index_col="id")
    differs = ledger.index[ledger["verdict"] == "differs"]
    assert "drc.simulation.bias_from_weibull" in differs
    # This one was judged by eye in the source, and so is not a computed number.
    assert set(differs[differs.str.startswith("catalytic")]) <= {"catalytic.china.age_of_change"}
    assert read_json(RESULTS / "poland_toy/numbers.json")["convergence"]["posterior"]["first_order"]


def test_the_table_counts_every_verdict_of_the_published_ledger():
    assert (set(readme.STUDIES), tuple(readme.HEADINGS)) == ({*STUDIES, "all"}, VERDICTS)
    assert readme.verdict_table(ROOT) in TEXT, "run: python -m tools.readme"


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    for name, anchor in links:
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_the_readme_links_to_every_page():
    assert [
        page for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in TEXT
    ] == []
