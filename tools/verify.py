"""Check the committed results by recomputing all of them in a scratch copy.

`dvc repro` skips results that are current, so it would trust a committed number. This does not.
"""

import csv
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import yaml

from analysis.stages.files import MISSING, RESULTS, ROOT, STATUS, read_json
from tools.compare import differences

SOURCES = (
    *("analysis", "calibration", "data", "manuscript"),
    *("dvc.yaml", "params.yaml", ".dvcignore", ".dvc/config"),
)


def _dvc_hash(path: Path) -> str:
    """The MD5 that DVC records: of a file's bytes, or of a folder's listing."""
    if not path.is_dir():
        return hashlib.md5(path.read_bytes(), usedforsecurity=False).hexdigest()
    files = sorted(file.relative_to(path).as_posix() for file in path.rglob("[!.]*.*"))
    listing = ", ".join(f'{{"md5": "{_dvc_hash(path / f)}", "relpath": "{f}"}}' for f in files)
    return hashlib.md5(f"[{listing}]".encode(), usedforsecurity=False).hexdigest() + ".dir"


def altered(root: Path) -> Iterator[str]:
    """Committed outputs that are not byte for byte what the pipeline last wrote."""
    for stage in yaml.safe_load((root / "dvc.lock").read_text(encoding="utf-8"))["stages"].values():
        for out in stage.get("outs", []):
            path = root / out["path"]
            committed = out["path"].startswith(("results/", "figures/", "manuscript/"))
            if committed and not (path.exists() and _dvc_hash(path) == out["md5"]):
                yield f"{out['path']} is not what the pipeline wrote, going by dvc.lock"


def recompute(scratch: Path) -> None:
    skipped = shutil.ignore_patterns("__pycache__", "resolved", "synthetic", "*.pdf")
    (scratch / ".dvc").mkdir()
    for name in SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, scratch / name, ignore=skipped)
        else:
            shutil.copyfile(ROOT / name, scratch / name)
    environment = dict(os.environ)
    if mirror := environment.get("SEROFIT_MIRROR"):
        environment["SEROFIT_MIRROR"] = str(Path(mirror).resolve())
    for arguments in (["config", "--local", "core.no_scm", "true"], ["repro"]):
        subprocess.run(["dvc", *arguments], cwd=scratch, env=environment, check=True)


def _verdicts(ledger: Path) -> dict[str, list[str]]:
    """The ledger's numbers are compared where they come from, in each part's evidence.json."""
    with ledger.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return {row["id"]: [row["published"], row["verdict"], row["data_origin"]] for row in rows}


def compare(committed: Path, recomputed: Path) -> tuple[list[str], list[str]]:
    """What differs between two results folders, and the parts that could not be recomputed."""
    problems, skipped = [], []
    for part in sorted(path.parent.name for path in recomputed.glob(f"*/{STATUS}")):
        status = read_json(recomputed / part / STATUS)
        if status["origin"] == MISSING:
            skipped.append(part)
            continue
        names = {file.name for side in (committed, recomputed) for file in side.glob(f"{part}/*")}
        for name in sorted(names):
            pair = committed / part / name, recomputed / part / name
            problems += [f"{part}/{line}" for line in differences(*pair, status["sampled"])]
    was, now = (_verdicts(side / "claims.csv") for side in (committed, recomputed))
    for claim in {**was, **now}:
        # A download that is not at hand leaves its claims with no origin. Its part is listed.
        origins = [side[claim][-1] for side in (was, now) if claim in side]
        not_run = origins == ["downloaded", ""]
        if was.get(claim) != now.get(claim) and not not_run:
            problems.append(f"claims.csv/{claim}: {was.get(claim)} became {now.get(claim)}")
    return problems, skipped


def main() -> int:
    problems, skipped = list(altered(ROOT)), list[str]()
    if not problems:
        with tempfile.TemporaryDirectory(prefix="serofit-verify-") as scratch:
            recompute(Path(scratch))
            problems, skipped = compare(ROOT / RESULTS, scratch / RESULTS)
        print("\nNot recomputed: the simulations in calibration/ (`make calibrate` does that).")
    if skipped:
        print(f"Not recomputed, for want of data: {', '.join(skipped)}.")
    print(*problems, sep="\n")
    print(f"FAILED: {len(problems)} differences." if problems else "The committed results verify.")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
