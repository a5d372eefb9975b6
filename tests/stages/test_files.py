from pathlib import Path

import pytest

from analysis.stages.files import params, reseeded


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("params.yaml").write_text("study: {seed: 7, fit: {ess: 400}}")


def test_the_two_files_of_settings_are_read_as_one():
    Path("params_extra.yaml").write_text("study: {fit: {chains: 4}}")
    assert params("study") == {"seed": 7, "fit": {"ess": 400, "chains": 4}}


def test_a_setting_in_both_files_is_refused():
    Path("params_extra.yaml").write_text("study: {fit: {ess: 100}}")
    with pytest.raises(SystemExit, match=r"study\.fit\.ess is set in both"):
        params("study")


def test_each_reseeding_gives_another_seed_and_0_keeps_it():
    seeds = []
    for again in range(3):
        Path("params_extra.yaml").write_text(f"reseed: {again}")
        seeds.append(reseeded(7))
    assert (seeds[0], len(set(seeds))) == (7, 3)
