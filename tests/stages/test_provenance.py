import shutil
from pathlib import Path

import pytest

from analysis.stages.calibration.provenance import COMPETING, code_hash
from analysis.stages.files import read_json

SCRIPT = "analysis.stages.calibration.competing"


def test_the_hash_follows_the_code_that_a_calibration_runs_and_no_other(root, tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    code = shutil.copytree(root / "analysis", tmp_path / "analysis", ignore=ignored)
    for file, changes in (("plots/style.py", False), ("models/competing.py", True)):
        (code / file).write_text((code / file).read_text("utf-8") + "EDITED = 1\n", "utf-8")
        assert (code_hash(SCRIPT, tmp_path) != code_hash(SCRIPT)) == changes


def test_a_summary_is_stale_once_the_settings_change(tmp_path, monkeypatch):
    def stale():
        COMPETING.write_summary(lambda raw: {"numbers.json": {}}, "synthetic")
        return read_json(Path("results/calibration_competing/numbers.json"))["stale"]

    monkeypatch.chdir(tmp_path)
    Path("params.yaml").write_text("calibration_competing: {data_sets: 400}")
    with COMPETING.recording():
        COMPETING.folder.mkdir(parents=True)
    assert not stale()
    Path("params.yaml").write_text("calibration_competing: {data_sets: 800}")
    with pytest.raises(KeyboardInterrupt), COMPETING.recording():
        raise KeyboardInterrupt  # a run that does not finish records nothing
    assert stale()
