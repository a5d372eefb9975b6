"""`make validate`, on synthetic files from a loopback server."""

import hashlib
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import yaml

from analysis import fit_prevalence
from tools.validation import checks, kenya, nhanes, pulse, run


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture
def site(tmp_path, monkeypatch):
    """A checkout whose pins lead to a synthetic NHANES and a tiny survey. Gives their folder."""
    monkeypatch.delenv("SEROFIT_MIRROR", raising=False)
    monkeypatch.delenv("SEROFIT_OFFLINE", raising=False)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setattr("analysis.inputs.downloads.PAUSE_SECONDS", (0,))
    monkeypatch.setattr("analysis.inputs.downloads.TIMEOUT_SECONDS", 60)
    monkeypatch.chdir(tmp_path)
    folder, rng, n = tmp_path / "site", np.random.default_rng(0), 400
    (folder / "validation").mkdir(parents=True)
    titres = {"LBXMEA": rng.uniform(0, 3, n), "LBXMUM": rng.uniform(0, 3, n)}
    people = {"RIDAGEYR": rng.integers(6, 50, n), "WTMEC2YR": rng.uniform(1, 9, n)}
    people |= {"SDMVPSU": rng.integers(1, 3, n), "SDMVSTRA": rng.integers(1, 11, n)}
    for name, columns in {"sera": titres, "people": people}.items():
        pd.DataFrame(columns).to_csv(folder / f"validation/{name}.csv.xz", index_label="SEQN")
    (folder / "validation/tiny.csv").write_text("age_group,pos,tot\n1-4,30,40\n5-9,50,60\n")
    files = {"nhanes": ["sera.csv.xz", "people.csv.xz"], "tiny": ["tiny.csv"]}
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder)) as server:

        def pin(name):
            sha256 = hashlib.sha256((folder / name).read_bytes()).hexdigest()
            return {"url": f"http://127.0.0.1:{server.server_port}/{name}", "sha256": sha256}

        pins = {
            survey: {f"validation/{name}": pin(f"validation/{name}") for name in names}
            for survey, names in files.items()
        }
        Path("data").mkdir()
        Path("data/sources.yaml").write_text(yaml.safe_dump({"validation": pins}, sort_keys=False))
        monkeypatch.setitem(run.SURVEYS, "tiny", run.Survey("Tiny", tiny, needs=()))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield folder
        server.shutdown()


def tiny(path):
    rows = fit_prevalence(path, quiet=True).estimates.set_index("parameter")
    share = rows.loc["seroprevalence", "estimate"]
    yield checks.near("Share", share, 80 / 100, peer="Arithmetic", within=1e-6, decimals=6)


def test_a_downloaded_survey_that_agrees_passes(site, capsys):
    assert run.main(["tiny"]) == 0
    said = capsys.readouterr().out
    assert "| 0.800000 | 0.800000 | Arithmetic |" in said and "Agrees: tiny." in said


def test_other_people_than_those_of_nhanes_fail_even_if_a_survey_is_missing_too(site, capsys):
    (site / "validation/tiny.csv").unlink()
    assert run.main(["nhanes", "tiny"]) == 1
    said = capsys.readouterr().out
    assert said.count("| NO ") == 16 and "DISAGREES: nhanes." in said
    assert "404" in said and "NOT VALIDATED, as not run: tiny." in said


def test_offline_it_names_each_missing_file_and_does_not_pass(site, monkeypatch, capsys):
    monkeypatch.setenv("SEROFIT_OFFLINE", "1")
    assert run.main(["nhanes"]) == 2
    said = capsys.readouterr().out
    for name in ("sera", "people"):
        assert f"validation/{name}.csv.xz is not at hand: SEROFIT_OFFLINE is set" in said
    assert "Agrees" not in said


def test_one_survey_that_agrees_is_no_pass_for_another_with_a_wrong_checksum(site, capsys):
    (site / "validation/sera.csv.xz").write_text("altered")
    assert run.main(["tiny", "nhanes"]) == 2
    assert "wrong checksum" in capsys.readouterr().out


def test_a_missing_extra_is_no_pass(site, monkeypatch, capsys):
    monkeypatch.setitem(run.SURVEYS, "tiny", run.Survey("Tiny", tiny, needs=("no_such_package",)))
    assert run.main(["tiny"]) == 2
    assert "needs no_such_package" in capsys.readouterr().out


@pytest.mark.parametrize(
    "compare",
    [lambda _: [], lambda _: [checks.converged(SimpleNamespace(complete=False, warnings=()))]],
    ids=["nothing compared", "not converged"],
)
def test_a_fit_that_shows_nothing_fails(site, monkeypatch, compare):
    monkeypatch.setitem(run.SURVEYS, "tiny", run.Survey("Tiny", compare, needs=()))
    assert run.main(["tiny"]) == 1


def test_each_rule_fails_on_both_sides_and_on_a_missing_value():
    values, labels = (0.79, 0.81, 1.19, 1.21, np.nan), {"peer": "", "decimals": 2}
    ours = pd.Series({"estimate": 1.0, "lower": 0.8, "upper": 1.2})
    near = [checks.near("", x, 1, within=0.2, **labels).agrees for x in values]
    inside = [checks.inside("", ours, x, **labels).agrees for x in values]
    assert near == inside == [False, True, True, False, False]


def test_the_kenyan_age_codes_turn_from_months_to_years(tmp_path):
    rdata = pytest.importorskip("rdata")
    codes = {
        "Year": pd.Categorical(["2009"] * 4),
        "Agegroup": pd.Categorical(["1", "24", "25", "36"]),
    }
    synthetic = pd.DataFrame(codes | {"Pos": 1.0, "Total": 2.0})
    rdata.write_rda(tmp_path / "sera.RData", {"obs_sero": synthetic})
    ages = kenya.read_sera(tmp_path / "sera.RData")["age"]
    assert ages.tolist() == ["0 months", "23 months", "2 years", "13 years"]


def test_the_closed_form_finds_an_outbreak_between_its_dates():
    # The counts are exactly those expected, so the least deviance is that of the saturated model.
    ages = np.arange(1, 6)[:, None] + (np.arange(1000) + 0.5) / 1000
    share = 1 - np.exp(-0.01 * ages - 0.7 * (ages > 3.25)).mean(axis=1)
    counts = {"n_sample": 500, "n_seropositive": 500 * share}
    survey = pd.DataFrame({"age_min": range(1, 6), "age_max": range(1, 6)} | counts)
    saturated = -1000 * (share @ np.log(share) + (1 - share) @ np.log1p(-share))
    on_grid, between = pulse.least_deviances(survey)
    assert between == pytest.approx(saturated, abs=1e-3) and on_grid > saturated + 1


def test_every_survey_is_pinned(root):
    pins = yaml.safe_load((root / "data/sources.yaml").read_text(encoding="utf-8"))["validation"]
    assert list(pins) == list(run.SURVEYS)
    for pin in (pin for files in pins.values() for pin in files.values()):
        assert set(pin) == {"url", "sha256", "credit", "terms"}


def test_the_real_nhanes_agrees_with_the_survey_package_of_r(mirror):
    files = [mirror / "validation" / f"{name}_F.csv.xz" for name in ("MMRV", "DEMO")]
    if not all(file.exists() for file in files):
        pytest.skip("The mirror lacks NHANES")
    assert [check.agrees for check in nhanes.compare(*files)] == [True] * 16
