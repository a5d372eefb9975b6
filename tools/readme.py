"""Rewrite the README's table of verdicts from the published results."""

import re
from pathlib import Path

from analysis.stages.files import RESULTS, read_json
from tools.published import PUBLISHED

README = Path("README.md")
STUDIES = {
    "drc": "Measles in DR Congo",
    "belgium": "MMR coverage in Belgium",
    "poland": "Varicella in Poland",
    "catalytic": "Catalytic and SEIR fits",
    "all": "All",
}
HEADINGS = {
    "reproduced": "Reproduced",
    "reproduced-with-erratum": "With an erratum",
    "differs": "Differs",
    "consistent": "Consistent",
    "inconsistent": "Inconsistent",
    "not-checkable": "Not checkable",
}
TABLE = re.compile(r"^\| Study \|.*\n(\|.*\n)+", re.MULTILINE)


def verdict_table(root: Path) -> str:
    """Each cell counts conclusions, and then families of claims."""
    metrics = read_json(root / PUBLISHED / RESULTS / "metrics.json")
    rows = [["Study", *HEADINGS.values()], ["---", *["--:"] * len(HEADINGS)]]
    for study, name in STUDIES.items():
        conclusions, families = metrics["conclusions"][study], metrics["families"][study]
        rows.append([name, *(f"{conclusions[v]} ({families[v]})" for v in HEADINGS)])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


if __name__ == "__main__":
    text = TABLE.sub(verdict_table(Path.cwd()), README.read_text(encoding="utf-8"), count=1)
    README.write_text(text, encoding="utf-8", newline="\n")
