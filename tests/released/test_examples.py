"""The five examples give the files, columns and estimates that they gave at commit d7f9a18.

Each is run once, into an output folder of that commit, which it must replace.
"""

import json
import math
import shutil
from types import SimpleNamespace

import pytest

from tests.released.describe import EXAMPLES, RECORDS, contents, lost, recorded, rows, run_example

SIGMAS = 4.5  # among about 150 sampled values, a false alarm once in 1,000 changes of sampler
LEAST_ESS = 400  # of a converged fit, for rows that give none
TAIL = 4  # a 2.5% quantile's standard error over the mean's: 2.7 if normal, more in a long tail
OPTIMUM = 0.01  # how far another optimiser may move an estimate, in standard errors
# The coverage model's intervals were too narrow, and those of a profile lie near a boundary or are
# skewed. Both may be corrected, so their ends need only stay within this share of the old width.
CORRECTED, KEPT = 0.75, 0.1


@pytest.fixture(scope="module", params=EXAMPLES)
def run(request, tmp_path_factory):
    kind, folder = request.param, tmp_path_factory.mktemp("released") / "a folder"
    out = shutil.copytree(RECORDS / kind, folder / "results")
    for name in recorded("outputs")[kind]:
        (out / name).touch()
    (out / "mine.txt").write_text("my notes")
    code, printed = run_example(kind, folder)
    return SimpleNamespace(kind=kind, out=out, code=code, printed=printed)


def paired(run, table, *key):
    """Each recorded row of a table, with today's row of the same key."""
    now = {tuple(row[k] for k in key): row for row in rows(run.out / table)}
    return [(row, now[tuple(row[k] for k in key)]) for row in rows(RECORDS / run.kind / table)]


def test_it_succeeds_and_says_that_its_data_are_synthetic(run):
    assert run.code == 0
    assert run.printed.startswith("SYNTHETIC DATA")
    assert "nan" not in run.printed.replace("(", " ").replace("%", " ").split()
    assert "SYNTHETIC DATA" in (run.out / "report.html").read_text(encoding="utf-8")


def test_it_replaces_the_old_outputs_and_keeps_the_users_file(run):
    assert [
        name for name in recorded("outputs")[run.kind] if not (run.out / name).stat().st_size
    ] == []
    assert (run.out / "mine.txt").read_text() == "my notes"


def test_files_columns_and_keys_stay(run):
    assert lost(recorded("outputs")[run.kind], contents(run.out)) == []


def test_inputs_and_default_settings_stay(run):
    was, now = (
        json.loads((folder / "run.json").read_text(encoding="utf-8"))
        for folder in (RECORDS / run.kind, run.out)
    )
    pinned = {key: was[key] for key in ("format_version", "command", "settings", "seed")}
    pinned["inputs"] = {
        name: {key: table[key] for key in ("name", "rows_read", "synthetic") if key in table}
        for name, table in was["inputs"].items()
    }
    assert lost(pinned, now) == []


def tolerances(kind, was, now):
    width = float(was["upper"]) - float(was["lower"])
    sd = width / 3.92
    if kind in ("competing", "age-time"):
        error = sd * math.sqrt(sum(1 / float(row["ess"] or LEAST_ESS) for row in (was, now)))
        centre = 1.25 * error if was["note"] == "Median" else error
        return SIGMAS * centre, SIGMAS * TAIL * error
    may_be_corrected = kind == "coverage" or "Profile" in was["note"] + now["note"]
    return OPTIMUM * sd, (CORRECTED if may_be_corrected else KEPT) * width


def test_estimates_and_intervals_stay(run):
    moved = []
    for was, now in paired(run, "estimates.csv", "group", "model", "parameter"):
        centre, ends = tolerances(run.kind, was, now)
        for column, limit in (("estimate", centre), ("lower", ends), ("upper", ends)):
            if not abs(float(now[column]) - float(was[column])) <= limit:
                moved.append((was["model"], was["parameter"], column, was[column], now[column]))
    assert moved == []


def test_the_same_model_is_selected_on_the_same_criteria(run):
    for was, now in paired(run, "models.csv", "group", "model"):
        for column in ("n_parameters", "selected", "converged"):
            assert now[column] == was[column], (was["model"], column)
        if was["log_evidence"]:
            error = math.hypot(*(float(row["log_evidence_error"]) for row in (was, now)))
            expected = pytest.approx(float(was["log_evidence"]), abs=SIGMAS * error)
            assert float(now["log_evidence"]) == expected, was["model"]
        for column in ("minus2_loglik", "aic", "bic") if was["aic"] else ():
            assert float(now[column]) == pytest.approx(float(was[column]), abs=0.05), was["model"]
