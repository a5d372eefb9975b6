"""Hash the small modules that most stages share, so that each stage lists one file for them all."""

import hashlib
from pathlib import Path

import yaml

HASHES = Path("analysis/stages/shared_code.sha256")

if __name__ == "__main__":
    stage = yaml.safe_load(Path("dvc.yaml").read_text(encoding="utf-8"))["stages"]["shared_code"]
    lines = [f"{hashlib.sha256(Path(p).read_bytes()).hexdigest()}  {p}\n" for p in stage["deps"]]
    HASHES.write_text("".join(lines), encoding="utf-8", newline="\n")
