"""A calibration takes too long for the pipeline, so it records what made it, and can go stale."""

import hashlib
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from analysis.stages.files import RESULTS, ROOT, params, read_json, write_json
from analysis.stages.imports import files_run_by
from analysis.stages.outputs import read_outputs, write_outputs
from analysis.studies.outputs import Outputs

RECORD = "made_by.json"
# These files of analysis/stages only read and write files.
PLUMBING = ("/files.py", "/imports.py", "/outputs.py", "/provenance.py")


def code_hash(module: str, root: Path = ROOT) -> str:
    """The SHA-256 of the names and contents of the files that ``module`` runs."""
    digest = hashlib.sha256()
    for name in files_run_by(module, root):
        if not (name.startswith("analysis/stages/") and name.endswith(PLUMBING)):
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

    def _hashes(self) -> dict[str, str]:
        return {
            "code_sha256": code_hash(f"analysis.stages.calibration.{self.name}"),
            "settings_sha256": settings_hash([params(section) for section in self.sections]),
        }

    @contextmanager
    def recording(self) -> Iterator[str]:
        """Wrap a run. The hashes are those of its start, and are written only if it finishes.

        It gives a short name for this code and these settings.
        """
        hashes = self._hashes()
        yield settings_hash(hashes)[:16]
        write_json(hashes, self.folder / RECORD)

    def has_run(self) -> bool:
        return (self.folder / RECORD).exists()

    def is_stale(self) -> bool:
        made_by = read_json(self.folder / RECORD)
        return any(made_by[key] != now for key, now in self._hashes().items())

    def write_summary(self, summarise: Callable[[Outputs], Outputs], origin: str) -> None:
        """Write results/calibration_NAME, whose numbers.json also says whether it is stale."""
        outputs = summarise(read_outputs(self.folder))
        outputs["numbers.json"]["stale"] = self.is_stale()
        write_outputs(RESULTS / f"calibration_{self.name}", origin, lambda: outputs)


BELGIUM = Calibration("belgium", ("belgium", "belgium_calibration"))
COMPETING = Calibration("competing", ("calibration_competing",))
POLAND = Calibration("poland", ("poland", "poland_calibration"))
# The other sampled fits, which share one summary.
COMMANDS = {
    name: Calibration(name, (f"calibration_{name}",))
    for name in ("catalytic", "age_time", "history", "cohorts")
}
