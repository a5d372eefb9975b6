"""What dvc.yaml and the committed files promise."""

import hashlib
import json
import subprocess

import pytest
import yaml

from analysis.stages.files import read_json
from analysis.studies.ledger.claims import STUDIES
from tools.stage_deps import PIPELINE, modules_used, stages

STAGES = stages(yaml.safe_load(PIPELINE.read_text(encoding="utf-8")))


def outputs(stage):
    return [out if isinstance(out, str) else next(iter(out)) for out in stage.get("outs", [])]


@pytest.mark.parametrize("name", STAGES)
def test_a_stage_depends_on_exactly_the_modules_that_it_imports(name):
    code = [dep for dep in STAGES[name]["deps"] if dep.endswith(".py")]
    assert code == modules_used(STAGES[name]["cmd"]), "run: python -m tools.stage_deps"


def test_only_figure_stages_depend_on_plots_and_none_of_them_on_draws():
    for name, stage in STAGES.items():
        forbidden = "draws/" if name.endswith("_figures") else "analysis/plots/"
        assert not [dep for dep in stage["deps"] if dep.startswith(forbidden)], name


def test_the_manuscript_depends_on_every_result_and_figure():
    made = {out for stage in STAGES.values() for out in outputs(stage)}
    shown = {out for out in made if out.startswith(("results/", "figures/"))}
    assert shown <= set(STAGES["manuscript"]["deps"])


@pytest.fixture(scope="module")
def committed(root):
    if not (root / ".git").exists():
        pytest.skip("not a git checkout")
    names = subprocess.check_output(["git", "ls-files", "-z"], cwd=root, text=True).split("\0")
    return [root / name for name in names if (root / name).is_file()]


def test_no_committed_result_comes_from_restricted_records(committed):
    origins = {path: read_json(path)["origin"] for path in committed if path.name == "status.json"}
    assert [path for path, origin in origins.items() if origin == "restricted"] == []


def test_no_third_party_file_is_committed(root, committed):
    sources = yaml.safe_load((root / "data/sources.yaml").read_text(encoding="utf-8"))
    pins = {pin["sha256"] for files in sources["downloaded"].values() for pin in files.values()}
    assert not [path for path in committed if hashlib.sha256(path.read_bytes()).hexdigest() in pins]


def test_the_supplement_maps_each_source_item_to_the_stage_that_writes_it(root):
    for study in STUDIES:
        text = (root / "manuscript" / study / "sources.yaml").read_text(encoding="utf-8")
        for row in yaml.safe_load(text):
            assert row["file"].startswith(tuple(outputs(STAGES[row["stage"]]))), row


def test_the_readme_gives_the_totals_of_the_committed_ledger(root, committed):
    metrics = subprocess.check_output(["git", "show", "HEAD:results/metrics.json"], cwd=root)
    readme = (root / "README.md").read_text(encoding="utf-8")
    for totals in json.loads(metrics)["claims"].values():
        assert f"| {' | '.join(map(str, totals.values()))} |\n" in readme
