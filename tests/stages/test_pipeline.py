"""What dvc.yaml and the committed files promise."""

import hashlib
import re
import shutil
import subprocess

import pytest
import yaml
from dvc.repo import Repo

from analysis.stages.calibration.provenance import COMMANDS
from analysis.stages.files import ROOT, read_json
from analysis.stages.imports import files_run_by
from analysis.stages.shared_code import HASHES
from analysis.studies.ledger.claims import STUDIES
from tests.released.describe import RECORDS, keys, lost, settings

TEXT = (ROOT / "dvc.yaml").read_text(encoding="utf-8")
STAGES = {name: stage.get("do", stage) for name, stage in yaml.safe_load(TEXT)["stages"].items()}
DRAWING = [name for name in STAGES if name.endswith("_figures")]


def outputs(stage):
    outs = [*stage.get("outs", []), *stage.get("metrics", [])]
    return [out if isinstance(out, str) else next(iter(out)) for out in outs]


def script(name):
    return re.search(r"-m (\S+)", STAGES[name]["cmd"])[1]


def depends_on(name, file):
    deps = STAGES[name]["deps"]
    if HASHES.as_posix() in deps:
        deps = deps + STAGES["shared_code"]["deps"]
    return any(f"{file}/".startswith(f"{dep}/") for dep in deps)


def stale_after_editing(*patterns):
    files = [path.relative_to(ROOT).as_posix() for glob in patterns for path in ROOT.glob(glob)]
    return {name for name in STAGES if any(depends_on(name, file) for file in files)}


def test_the_pipeline_is_short_enough_to_read():
    assert TEXT.count("\n") < 600


@pytest.mark.parametrize("name", STAGES)
def test_a_stage_depends_on_all_the_code_that_it_imports_and_on_none_that_is_gone(name):
    files = files_run_by(script(name))
    if name == "calibration_commands":
        files += [
            f for each in COMMANDS for f in files_run_by(f"analysis.stages.calibration.{each}")
        ]
    elif "analysis/stages/calibration/provenance.py" in files:  # it hashes the calibration's code
        files += files_run_by(script(name).removesuffix("_summary"))
    assert [file for file in files if not depends_on(name, file)] == []
    code = [dep for dep in STAGES[name]["deps"] if dep.startswith("analysis/")]
    assert [dep for dep in code if not (ROOT / dep).exists()] == []


def test_imports_are_followed_through_other_modules_and_into_functions(tmp_path):
    (tmp_path / "analysis/b").mkdir(parents=True)
    (tmp_path / "analysis/a.py").write_text("def f():\n    from analysis.b import c")
    (tmp_path / "analysis/b/c.py").write_text("import analysis.d, analysis.a, json")
    for name in ("b/__init__.py", "d.py", "unused.py"):
        (tmp_path / "analysis" / name).touch()
    found = files_run_by("analysis.a", tmp_path)
    assert found == ["analysis/a.py", "analysis/b/c.py", "analysis/d.py"]


def test_a_plot_edit_redraws_the_figures_and_refits_nothing():
    scripts = [script(name).replace(".", "/") + ".py" for name in DRAWING]
    drawing = "analysis/plots/**/*.py", "analysis/studies/figures/**/*.py", *scripts
    assert stale_after_editing(*drawing) == set(DRAWING)
    for name in DRAWING:
        assert [dep for dep in STAGES[name]["deps"] if dep.startswith("draws")] == [], name
        assert [out for out in outputs(STAGES[name]) if not out.startswith("figures/")] == [], name


@pytest.mark.parametrize(
    ("model", "stages"),
    [
        ("competing", {"drc_sample", "drc_simulation_fit", "calibration_competing"}),
        ("trivariate", {"belgium_fit", "calibration_belgium"}),
        ("age_time", {"poland_fit"}),
        ("catalytic", {"catalytic_fit"}),
    ],
)
def test_editing_a_model_makes_its_stages_stale(model, stages):
    assert stages <= stale_after_editing(f"analysis/models/{model}.py")


def test_every_stage_that_reseeds_a_sampler_depends_on_that_setting():
    for name, stage in STAGES.items():
        source = (ROOT / f"{script(name).replace('.', '/')}.py").read_text(encoding="utf-8")
        extra = [p["params_extra.yaml"] for p in stage.get("params", []) if isinstance(p, dict)]
        assert ("reseeded(" in source) == any("reseed" in listed for listed in extra), name


def test_the_manuscript_depends_on_its_text_and_on_every_result_and_figure():
    made = {out for stage in STAGES.values() for out in outputs(stage)}
    text = {path.relative_to(ROOT).as_posix() for path in (ROOT / "manuscript").rglob("*.*")}
    read = {out for out in made if out.startswith(("results/", "figures/"))} | text - made
    assert {file for file in read if not depends_on("manuscript", file)} <= {
        "manuscript/claims.yaml"
    }


def test_params_yaml_has_no_key_that_a_users_copy_from_the_first_release_lacks():
    released = yaml.safe_load((RECORDS / "params.yaml").read_text(encoding="utf-8"))
    assert lost(settings(ROOT), keys(released, 9)) == [], "new keys go in params_extra.yaml"


@pytest.mark.filterwarnings("ignore::DeprecationWarning:dvc")
def test_dvc_finds_every_setting_with_the_params_yaml_of_the_first_release(tmp_path, monkeypatch):
    for file in (ROOT / "dvc.yaml", ROOT / "params_extra.yaml", RECORDS / "params.yaml"):
        shutil.copy(file, tmp_path)
    monkeypatch.chdir(tmp_path)
    with Repo.init(no_scm=True) as repo:
        repo.index.check_graph()
        hashes = [dep.get_hash() for stage in repo.index.stages for dep in stage.params]
    assert {"belgium", "drc.seed"} <= {key for found in hashes for key in found.value}


@pytest.fixture(scope="module")
def committed(root):
    if not (root / ".git").exists():
        pytest.skip("not a git checkout")
    names = subprocess.check_output(["git", "ls-files", "-z"], cwd=root, text=True).split("\0")
    return [root / name for name in names if (root / name).is_file()]


def test_no_committed_result_comes_from_restricted_records(committed):
    origins = {path: read_json(path)["origin"] for path in committed if path.name == "status.json"}
    assert [path for path, origin in origins.items() if origin == "restricted"] == []


def test_the_committed_results_are_the_published_ones(root, committed):
    trees = ["git", "rev-parse", "HEAD:results", "HEAD:published/results"]
    results, published = subprocess.check_output(trees, cwd=root).split()
    assert results == published, "run `make publish`, and commit what it changes"


def test_no_third_party_file_is_committed(root, committed):
    sources = yaml.safe_load((root / "data/sources.yaml").read_text(encoding="utf-8"))
    sets = [*sources["downloaded"].values(), *sources["validation"].values()]
    pins = {pin["sha256"] for files in sets for pin in files.values()}
    assert not [path for path in committed if hashlib.sha256(path.read_bytes()).hexdigest() in pins]


def test_the_supplement_maps_each_source_item_to_the_stage_that_writes_it(root):
    for study in STUDIES:
        text = (root / "manuscript" / study / "sources.yaml").read_text(encoding="utf-8")
        for row in yaml.safe_load(text):
            assert row["file"].startswith(tuple(outputs(STAGES[row["stage"]]))), row
