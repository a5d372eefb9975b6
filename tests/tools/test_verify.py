"""`make repro`, `make publish` and `make verify`, on a small pipeline without git, as in a ZIP."""

import contextlib
import json
import shutil
import sys
from pathlib import Path

import pytest
import yaml
from dvc.repo import Repo

from tools import published, verify

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:dvc")

SAMPLER = """
import json, pathlib, random
random.seed(pathlib.Path("params_extra.yaml").read_text())
part = pathlib.Path("results/part")
part.mkdir(parents=True)
mean = sum(random.gauss(5, 1) for _ in range(400)) / 400
(part / "numbers.json").write_text(json.dumps({"mean": mean, "mean_error": 0.05}))
(part / "status.json").write_text(json.dumps({"origin": "published", "sampled": True}))
pathlib.Path("results/claims.csv").write_text("id,reproduced,verdict\\na,5,reproduced\\n")
"""
STAGE = {
    "cmd": f'"{sys.executable}" analysis/sample.py',
    "params": [{"params_extra.yaml": ["reseed"]}],
    "outs": [{"results/part": {"cache": False}}, {"results/claims.csv": {"cache": False}}],
}
NUMBERS = Path("results/part/numbers.json")


def repro():
    """The three steps of `make repro`."""
    published.main(["keep-edits"])
    with Repo() as repo:
        repo.reproduce()
    return published.main(["check"])


def shift(path, by):
    numbers = json.loads(path.read_text())
    path.write_text(json.dumps(numbers | {"mean": numbers["mean"] + by}))


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    with contextlib.chdir(folder):
        for name in verify.FOLDERS:
            Path(name).mkdir()
        Path("analysis/sample.py").write_text(SAMPLER)
        Path("dvc.yaml").write_text(yaml.safe_dump({"stages": {"sample": STAGE}}))
        Path("params.yaml").write_text("seed: 1")
        Path("params_extra.yaml").write_text("reseed: 0\n")
        with Repo.init(no_scm=True) as repo:
            repo.reproduce()
        shutil.copyfile(Path(__file__).parents[2] / ".dvc/config", ".dvc/config")
        Path(".dvc/config.local").write_text("[core]\nno_scm = true\n")
        published.main(["publish"])
    return folder


@pytest.fixture(autouse=True)
def download(release, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(release, tmp_path / "download"))


def test_another_seed_passes_and_a_wrong_result_that_was_published_fails(tmp_path, capsys):
    scratch = ["--scratch", str(tmp_path / "scratch")]
    assert verify.main(["--reseed", "1", *scratch]) == 0
    assert (tmp_path / "scratch" / NUMBERS).read_text() != NUMBERS.read_text()

    shift(NUMBERS, 1)
    with Repo() as repo:
        repo.commit(force=True)
    published.main(["publish"])
    assert published.main(["check"]) == 0  # all that was shipped agrees with itself
    assert verify.main(["--compare-only", *scratch]) == 1
    assert "part/numbers.json/mean: published" in capsys.readouterr().out


def test_a_rerun_on_another_machine_is_compared_with_the_published_results(capsys):
    Path("params_extra.yaml").write_text("reseed: 2\n")
    assert repro() == 0
    assert capsys.readouterr().out.endswith("agree with the published ones.\n")
    assert NUMBERS.read_text() != Path("published", NUMBERS).read_text()

    Path("analysis/sample.py").write_text(SAMPLER.replace("gauss(5", "gauss(6"))
    Path("params_extra.yaml").write_text("reseed: 3\n")
    assert repro() == 1
    assert "DO NOT AGREE" in capsys.readouterr().out


@pytest.mark.parametrize("file", [NUMBERS, "published" / NUMBERS], ids=["results", "published"])
def test_the_least_edit_fails_before_and_after_a_rerun(file, capsys):
    shift(file, 1e-6)
    assert verify.main([]) == 1
    assert repro() == 1
    capsys.readouterr()
    assert verify.main([]) == 1
    assert "part/numbers.json" in capsys.readouterr().out


def test_edited_or_reseeded_results_are_not_published():
    shift(NUMBERS, 1)
    Path("params_extra.yaml").write_text("reseed: 1\n")
    with pytest.raises(SystemExit, match=r"results/part is not what .*; reseed is not 0"):
        published.main(["publish"])


def test_a_folder_of_the_users_is_not_taken_for_a_scratch_copy():
    with pytest.raises(SystemExit, match="holds other files"):
        verify.main(["--scratch", "."])
    assert Path("analysis/sample.py").exists()
