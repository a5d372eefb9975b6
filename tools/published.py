"""The results as published: a copy of results/ in published/, which the pipeline never writes."""

import argparse
import hashlib
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

import yaml

from analysis.stages.files import EXTRA, RESULTS, STATUS, read_json
from tools.compare import compare

PUBLISHED = Path("published")
SUMS = "SHA256SUMS"
EDITED = Path("edited-results")  # what `make repro` found edited, and would have overwritten
MOST_LINES = 30


def _files(folder: Path) -> list[str]:
    found = (path.relative_to(folder) for path in folder.rglob("[!.]*") if path.is_file())
    return sorted(path.as_posix() for path in found)


def _checksums(folder: Path) -> set[str]:
    names = (name for name in _files(folder) if name != SUMS)
    return {f"{hashlib.sha256((folder / n).read_bytes()).hexdigest()}  {n}" for n in names}


def _dvc_hash(path: Path) -> str:
    """The MD5 that DVC records: of a file's bytes, or of a folder's listing."""
    if not path.is_dir():
        return hashlib.md5(path.read_bytes(), usedforsecurity=False).hexdigest()
    entries = (f'{{"md5": "{_dvc_hash(path / f)}", "relpath": "{f}"}}' for f in _files(path))
    listing = f"[{', '.join(entries)}]"
    return hashlib.md5(listing.encode(), usedforsecurity=False).hexdigest() + ".dir"


def unlike_the_lock(root: Path) -> list[str]:
    """The committed outputs that are not byte for byte what the pipeline last wrote."""
    stages = yaml.safe_load((root / "dvc.lock").read_text(encoding="utf-8"))["stages"]
    return [
        out["path"]
        for stage in stages.values()
        for out in stage.get("outs", [])
        if out["path"].startswith(("results/", "figures/", "manuscript/"))
        and not ((root / out["path"]).exists() and _dvc_hash(root / out["path"]) == out["md5"])
    ]


def keep_edits(root: Path) -> None:
    """Copy aside each edited result, which a run would overwrite and so hide from `make verify`."""
    outputs = tuple(f"{output}/" for output in unlike_the_lock(root))
    for name in _files(root / RESULTS):
        file, twin = root / RESULTS / name, root / PUBLISHED / RESULTS / name
        edited = twin.exists() and twin.read_bytes() != file.read_bytes()
        if edited and f"{RESULTS}/{name}/".startswith(outputs):
            (root / EDITED / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, root / EDITED / name)


def alterations(root: Path) -> list[str]:
    """Signs that a result was changed by something other than the pipeline."""
    recorded = set((root / PUBLISHED / SUMS).read_text(encoding="utf-8").splitlines())
    changed = {line.split("  ", 1)[1] for line in recorded ^ _checksums(root / PUBLISHED)}
    return [
        *(f"{PUBLISHED}/{name} does not match {PUBLISHED}/{SUMS}." for name in sorted(changed)),
        *(f"{path} is not what the pipeline wrote, by dvc.lock." for path in unlike_the_lock(root)),
        *(
            f"{RESULTS}/{name} had been edited before `make repro` ran. The edited file is in "
            f"{EDITED}/. If the edit was yours, delete that folder."
            for name in _files(root / EDITED)
        ),
    ]


def publish(root: Path) -> None:
    """Make the present results the published ones."""
    reasons = [f"{path} is not what the pipeline wrote" for path in unlike_the_lock(root)]
    if yaml.safe_load((root / EXTRA).read_text(encoding="utf-8"))["reseed"]:
        reasons.append(f"reseed is not 0 in {EXTRA}")
    for status in sorted((root / RESULTS).glob(f"*/{STATUS}")):
        if read_json(status)["origin"] == "restricted":
            reasons.append(f"{status.parent.name} rests on restricted records")
    if reasons:
        sys.exit(f"Nothing was published: {'; '.join(reasons)}.")
    for folder in (PUBLISHED, EDITED):
        shutil.rmtree(root / folder, ignore_errors=True)
    for name in _files(root / RESULTS):
        (root / PUBLISHED / RESULTS / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(root / RESULTS / name, root / PUBLISHED / RESULTS / name)
    lines = sorted(_checksums(root / PUBLISHED), key=lambda line: line.split("  ", 1)[1])
    (root / PUBLISHED / SUMS).write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
    print(f"Published {len(lines)} files. Commit {PUBLISHED}/ with the results and dvc.lock.")


def conclude(problems: Sequence[str], subject: str, most: int | None = MOST_LINES) -> int:
    """Print the problems and a last line that says whether there are any. Returns an exit code."""
    for line in problems[:most]:
        print(line)
    if problems:
        print(f"{subject} DO NOT AGREE with the published ones. Differences: {len(problems):,}.")
    else:
        print(f"{subject} agree with the published ones.")
    return 1 if problems else 0


def check(root: Path) -> int:
    """Compare results/ as it stands with the published results, and recompute nothing."""
    problems = alterations(root)
    if not problems:
        found = compare(root / PUBLISHED / RESULTS, root / RESULTS)
        print(*found.remarks(), sep="\n")
        problems = found.differences()
    return conclude(problems, f"The files in {RESULTS}/")


def main(arguments: Sequence[str] | None = None) -> int:
    actions = {"check": check, "keep-edits": keep_edits, "publish": publish}
    parser = argparse.ArgumentParser(prog="python -m tools.published", description=__doc__)
    parser.add_argument("action", choices=actions)
    return actions[parser.parse_args(arguments).action](Path.cwd()) or 0


if __name__ == "__main__":
    sys.exit(main())
