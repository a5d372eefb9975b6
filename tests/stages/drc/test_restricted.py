"""The stages from the stand-in to the figures, with restricted files placed and no boundaries."""

import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml
from matplotlib.text import Text

from analysis.errors import InputError
from analysis.stages import data
from analysis.stages.drc import draw, sample, stand_in, summarise
from analysis.stages.drc.records import read_records
from analysis.stages.files import RESULTS, origin_of, read_json
from analysis.studies.figures import saving

PROVINCES = {"sud_kivu": "Sud-Kivu", "equateur": "Équateur"}


def set_up(root, folder, patch):
    """A checkout of two provinces, whose stand-in has been drawn."""
    config = yaml.safe_load((root / "params.yaml").read_text(encoding="utf-8"))["drc"]
    config["provinces"] = PROVINCES
    values = config["stand_in"]["provinces"]
    config["stand_in"]["provinces"] = {name: values[name] for name in PROVINCES.values()}
    sources = yaml.safe_load((root / "data/sources.yaml").read_text(encoding="utf-8"))
    sources = {
        "downloaded": {"boundaries": sources["downloaded"]["boundaries"]},
        "restricted": {"drc": sources["restricted"]["drc"]},
    }
    patch.chdir(folder)
    patch.setenv("SEROFIT_OFFLINE", "1")
    patch.setenv("LOKY_MAX_CPU_COUNT", "1")
    patch.delenv("SEROFIT_MIRROR", raising=False)
    Path("params.yaml").write_text(yaml.safe_dump({"drc": config}))
    stand_in.main()
    Path("data/sources.yaml").write_text(yaml.safe_dump(sources))
    return config


def place_records(config):
    """Files unlike the stand-in: a better vaccine in Sud-Kivu, and only sera from Équateur."""
    config["stand_in"]["provinces"]["Sud-Kivu"]["gamma"] = 0.8
    Path("data/restricted/drc").mkdir(parents=True)
    for name, rows in stand_in.draw_tables(config["stand_in"]).items():
        rows = rows if name == "serology" else rows[rows["province"] == "Sud-Kivu"]
        rows = rows.drop(columns="data_origin").replace("Sud-Kivu", "SUD KIVU")
        rows.to_csv(f"data/restricted/drc/{name}.csv", index=False)
    data.main()


@pytest.fixture(scope="module")
def finished(root, tmp_path_factory):
    """The folder of a run, and the words on each of its figures."""
    folder, words = tmp_path_factory.mktemp("drc"), {}

    def read(figure, stem):
        words[stem.name] = " ".join(text.get_text() for text in figure.findobj(Text))

    with pytest.MonkeyPatch.context() as patch:
        place_records(set_up(root, folder, patch))
        for key in PROVINCES:
            sample.main(key)
        summarise.main()
        patch.setattr(saving, "save_figure", read)
        draw.draw(folder)
    return folder / RESULTS / "drc", words


def test_restricted_files_replace_the_stand_in(finished):
    results, _ = finished
    assert origin_of(results) == "restricted"
    rows = pd.read_csv(results / "rankings.csv").set_index(["quantity", "subset", "province"])
    gamma = rows.loc["vaccine_effectiveness", "all", "Sud-Kivu"]
    assert gamma["estimate"] == pytest.approx(0.8, abs=0.15)  # the stand-in has 0.16
    assert not (results / "generating.csv").exists()
    assert read_json(results / "numbers.json")["recovery"] is None


def test_the_synthetic_labels_go(finished):
    _, words = finished
    assert len(words) == 5
    for text in words.values():
        assert "Data (restricted)" in text
        assert "synthetic" not in text.lower() and "stand-in" not in text


def test_a_province_that_cannot_be_fitted_is_flagged_and_the_other_is_complete(finished):
    results, words = finished
    flagged = pd.read_csv(results / "diagnostics.csv").query("flagged")
    assert set(flagged["province"]) == {"Équateur"} and "serology" not in set(flagged["subset"])
    assert "Équateur (no fit)" in words["seroprevalence"]
    evidence = read_json(results / "evidence.json")
    assert evidence["drc.selection.all.sud_kivu"]["value"] == "weibull"
    assert "value" not in evidence["drc.selection.all.equateur"]
    assert "value" not in evidence["drc.gamma.lowest"]


def test_the_stand_in_returns_when_the_files_are_withdrawn(root, tmp_path, monkeypatch):
    place_records(set_up(root, tmp_path, monkeypatch))
    with pytest.raises(InputError, match="Équateur, which would be ignored"):
        read_records(["Sud-Kivu"])
    shutil.rmtree("data/restricted")
    data.main()
    assert origin_of(Path("data/resolved/drc")) == "synthetic"
    records = read_records(PROVINCES.values())["Équateur"]
    sizes = records["vaccination"].tested, records["serology"].tested, records["cases"].cases
    assert [counts.sum() for counts in sizes] == [1100, 1000, 2600]
    assert (records["serology"].age_min[0], records["serology"].age_max[-1]) == (0.5, 5)
