"""Resolve each data set of data/sources.yaml to the best origin at hand."""

import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from analysis.errors import InputError
from analysis.inputs.downloads import Downloader
from analysis.stages.files import MISSING, RESOLVED, read_yaml, write_folder

DATA = Path("data")


def _downloaded(files: dict[str, Any], downloader: Downloader) -> tuple[str, list[Path]]:
    paths = [downloader.fetch(name, pin["url"], pin["sha256"]) for name, pin in files.items()]
    found = [path for path in paths if path]
    return ("downloaded", found) if len(found) == len(files) else (MISSING, [])


def _restricted(name: str, files: Sequence[str], stand_in: bool) -> tuple[str, list[Path]]:
    folder = DATA / "restricted" / name
    # Someone who put anything here expects real results: never fall back on the stand-in then.
    if any(folder.glob("[!.]*")):
        if absent := [file for file in files if not (folder / file).is_file()]:
            raise InputError(f"{folder} lacks {', '.join(absent)}. See docs/data.md.")
        return "restricted", [folder / file for file in files]
    if stand_in:
        return "synthetic", [DATA / "synthetic" / name / file for file in files]
    return MISSING, []


def _publish(name: str, origin: str, files: list[Path]) -> None:
    def fill(folder: Path) -> None:
        for file in files:
            shutil.copyfile(file, folder / file.name)

    shutil.rmtree(RESOLVED / name, ignore_errors=True)  # a withdrawn file must not linger
    write_folder(RESOLVED / name, origin, fill)
    print(f"{name}: {origin}")


def main() -> None:
    sources = read_yaml(DATA / "sources.yaml")
    for path in (DATA / "restricted").glob("[!.]*"):
        if path.name not in sources["restricted"]:
            known = ", ".join(f"{name}/" for name in sources["restricted"])
            raise InputError(f"{path} would be ignored. Restricted files go in {known}.")
    downloader = Downloader.from_environment(DATA / "external")
    for name, files in sources["downloaded"].items():
        _publish(name, *_downloaded(files, downloader))
    for file, reason in downloader.missing.items():
        print(f"{file} is not at hand: {reason}")
    for name, entry in sources["restricted"].items():
        _publish(name, *_restricted(name, **entry))


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(str(error))
