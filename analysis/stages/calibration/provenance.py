"""A calibration takes too long for the pipeline, so it records what made it, and can go stale."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path

from analysis.stages.files import ROOT, params, read_json, write_json
from analysis.stages.imports import files_run_by

RECORD = "made_by.json"
# These only read and write files.
PLUMBING = ("stages/files.py", "stages/imports.py", "stages/calibration/provenance.py")


def code_hash(module: str, root: Path = ROOT) -> str:
    """The SHA-256 of the names and contents of the files that ``module`` runs."""
    digest = hashlib.sha256()
    for name in files_run_by(module, root):
        if not name.endswith(PLUMBING):
            digest.update(f"{name}\0{(root / name).read_text(encoding='utf-8')}\0".encode())
    return digest.hexdigest()


def settings_hash(settings: object) -> str:
    return hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()


@dataclass(frozen=True)
class Calibration:
    """The script analysis/stages/calibration/NAME.py, which writes calibration/NAME."""

    name: str
    sections: tuple[str, ...]  # of the settings, that the script reads

    @property
    def folder(self) -> Path:
        return Path("calibration", self.name)

    def hashes(self) -> dict[str, str]:
        """Of the code and settings as they are now. Take them before a run, which is long."""
        return {
            "code_sha256": code_hash(f"analysis.stages.calibration.{self.name}"),
            "settings_sha256": settings_hash([params(section) for section in self.sections]),
        }

    def record(self, hashes: dict[str, str], folder: Path | None = None) -> None:
        write_json(hashes, (folder or self.folder) / RECORD)

    def state(self) -> dict[str, object]:
        """For a summary's numbers.json: what made the calibration, and whether that has changed."""
        made_by = read_json(self.folder / RECORD)
        stale = any(made_by[key] != now for key, now in self.hashes().items())
        return {"made_by": made_by, "stale": stale}


BELGIUM = Calibration("belgium", ("belgium", "belgium_calibration"))
COMPETING = Calibration("competing", ("calibration_competing",))
