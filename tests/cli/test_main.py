import hashlib
import json
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import typer

import analysis
from analysis.cli.main import app
from tests.surveys import districts, serology

FITS = ("competing", "coverage", "catalytic", "age-time", "history", "seir")


def test_a_fit_writes_the_promised_files_and_finds_the_truth(serofit, saved):
    code, out, _ = serofit("catalytic", saved(serology(0.2)), "--out", "out", "--seed", 7)
    assert code == 0
    assert "The force of infection is 0.200 (" in out
    estimates, models = pd.read_csv("out/estimates.csv"), pd.read_csv("out/models.csv")
    assert ",".join(estimates.columns) == "group,model,parameter,estimate,lower,upper,rhat,ess,note"
    assert ",".join(models.columns).startswith(
        "group,model,n_parameters,minus2_loglik,aic,bic,log_evidence,log_bf_constant,selected,"
        "converged"
    )
    assert set(estimates["group"]) == {"all"}
    assert estimates.set_index("parameter")["estimate"]["foi"] == pytest.approx(0.2, abs=2e-4)
    run = json.loads(Path("out/run.json").read_text())
    assert (run["format_version"], run["seed"], run["version"]) == (1, 7, analysis.__version__)
    digest = hashlib.sha256(Path("survey.csv").read_bytes()).hexdigest()
    assert run["inputs"]["survey"]["sha256"] == digest
    assert {*run["outputs"], "run.json"} == {path.name for path in Path("out").iterdir()}


def test_impossible_counts_exit_2_and_write_nothing(serofit, saved):
    survey = serology()
    survey.loc[2, "pos"] = 2000
    code, _, error = serofit("catalytic", saved(survey), "--out", "out")
    assert code == 2
    assert "row 4" in error.lower()
    assert "pos" in error
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["catalytic", "absent.csv"], "absent.csv"),
        (["catalytic", "survey.csv", "--seed", "-1"], "--seed"),
        (["catalytic", "survey.csv", "--jobs", "0"], "--jobs"),
        (["catalytic", "survey.csv", "--breaks", "5;10"], "--breaks"),
        (["catalytic", "survey.csv", "--where", "district"], "--where"),
        (["catalytic", "survey.csv", "--sensitivity", "95"], "--sensitivity"),
        (["catalytic", "survey.csv", "--out", "survey.csv"], "not a folder"),
        (["competing"], "nothing to fit"),
        (["competing", "--serology", "survey.csv", "--priors", "absent.yaml"], "absent.yaml"),
        (["competing", "--serology", "survey.csv", "--boundaries", "map.geojson"], "--by"),
        (["coverage", "survey.csv"], "survey.csv"),
        (["age-time", "survey.csv"], "year"),
    ],
)
def test_bad_input_names_its_cause(serofit, saved, arguments, cause):
    saved(serology())
    code, _, error = serofit(*arguments)
    assert code == 2
    assert cause in error
    assert not Path("serofit-results").exists()


def test_a_failed_group_exits_3_and_changes_no_other(serofit, saved):
    survey = districts({"East": 0.1, "West": 0.3})
    hopeless = serology().assign(pos=0, district="North")
    options = ["--by", "district", "--jobs", 1, "--quiet"]
    assert serofit("catalytic", saved(survey), *options, "--out", "two") == (0, "", "")
    code, _, error = serofit("catalytic", saved(pd.concat([hopeless, survey])), *options)
    assert code == 3
    assert "North was not fitted" in error
    rows = pd.read_csv("serofit-results/estimates.csv")
    assert rows.loc[rows["group"] == "North", "estimate"].isna().tolist() == [True]
    pd.testing.assert_frame_equal(rows[rows["group"] != "North"], pd.read_csv("two/estimates.csv"))


def test_check_reports_and_fits_nothing(serofit, saved):
    people = pd.DataFrame({"age": [1, 2, 3, 4], "status": ["pos", "neg", "equivocal", "pos"]})
    code, out, _ = serofit("check", saved(people))
    assert code == 0
    assert "Left out: 1 " in out
    assert not Path("serofit-results").exists()


@pytest.mark.parametrize("command", [*FITS, "check", "example"])
def test_help_shows_an_example(serofit, command):
    code, out, _ = serofit(command, "--help")
    assert code == 0
    assert f"Example: serofit {command}" in out


def test_help_loses_no_bracket_to_markup(serofit):
    for name, command in typer.main.get_command(app).commands.items():
        texts = [command.epilog, command.help, *(getattr(x, "help", "") for x in command.params)]
        shown = serofit(name, "--help")[1]
        for bracketed in re.findall(r"\[\w+]", " ".join(filter(None, texts))):
            assert bracketed in shown, name


def test_every_option_that_a_message_names_exists(root):
    group = typer.main.get_command(app)
    options = {x for each in (group, *group.commands.values()) for p in each.params for x in p.opts}
    for file in (root / "analysis").rglob("*.py"):
        if "stages" not in file.relative_to(root).parts:  # whose scripts have their own
            named = re.findall(r"(?<![\w-])--[a-z][a-z0-9-]*", file.read_text(encoding="utf-8"))
            assert set(named) <= options | {"--help"}, file


def test_the_competing_model_and_its_report_load_no_library_that_they_do_not_use():
    slow = {"matplotlib", "scipy.optimize", "scipy.stats", "arviz_stats", "openpyxl", "jax"}
    imports = "sys, analysis.api, analysis.fits.competing.fit, analysis.report.page"
    loaded = f"import {imports}; print({slow} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", loaded], text=True).strip() == "set()"


def test_help_loads_no_numerical_library():
    loaded = "import sys, analysis.cli.main; print({'numpy', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", loaded], text=True).strip() == "set()"
