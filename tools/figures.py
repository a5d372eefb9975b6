"""Redraw every figure and the PDF from the committed summaries, with no refit."""

import subprocess
from pathlib import Path

import yaml


def main() -> None:
    names = list(yaml.safe_load(Path("dvc.yaml").read_text(encoding="utf-8"))["stages"])
    # Figures show the observed points, so the data come first. They take no fitting.
    data = ["shared_code", *(name for name in names if name.endswith("_stand_in")), "data"]
    figures = [name for name in names if name.endswith("_figures")]
    targets = [*data, *figures, "manuscript", "status"]
    raise SystemExit(subprocess.call(["dvc", "repro", "--single-item", "--force", *targets]))


if __name__ == "__main__":
    main()
