"""What the DR Congo stages keep when a download is not at hand."""

import shutil
from pathlib import Path

import pytest
import yaml

from analysis.stages import ledger
from analysis.stages.drc import draw as draw_stand_in
from analysis.stages.drc_authors import compare, draw, refit, summarise
from analysis.stages.files import (
    FIGURES,
    MISSING,
    RESOLVED,
    RESULTS,
    origin_of,
    write_folder,
    write_json,
)
from analysis.studies.ledger.claims import expand

KEPT = (RESULTS / "drc_authors", RESULTS / "drc_refit", FIGURES / "drc_authors")


def mark(folder, origin):
    shutil.rmtree(folder, ignore_errors=True)
    write_folder(folder, origin, lambda into: (into / "earlier").touch())


@pytest.fixture(autouse=True)
def offline(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(root / "params.yaml", ".")
    for name in ("drc_authors", "boundaries"):
        mark(RESOLVED / name, MISSING)


def test_earlier_results_and_figures_are_kept_and_absent_ones_say_so():
    for earlier in (MISSING, "authors-chains"):
        for stage in (summarise, refit, compare, draw):
            stage.main()
        assert [origin_of(folder) for folder in KEPT] == [earlier] * 3
        assert all((folder / "earlier").exists() == (earlier != MISSING) for folder in KEPT)
        for folder in KEPT:
            mark(folder, "authors-chains")


def test_real_maps_are_not_replaced_by_tiles(monkeypatch):
    mark(RESOLVED / "drc_authors", "downloaded")
    mark(FIGURES / "drc_authors", "authors-chains")
    monkeypatch.setattr(draw, "draw", lambda folder: None)
    draw.main()
    assert (FIGURES / "drc_authors/earlier").exists()
    mark(RESOLVED / "boundaries", "downloaded")
    draw.main()
    assert not (FIGURES / "drc_authors/earlier").exists()


@pytest.mark.parametrize(
    ("origin", "form", "kept"),
    [("synthetic", "hazard", True), ("synthetic", "take", False), ("restricted", "hazard", False)],
)
def test_maps_of_our_fits_are_kept_only_for_the_same_results(monkeypatch, origin, form, kept):
    mark(FIGURES / "drc", "synthetic")
    write_json(draw_stand_in.settings_digest(), FIGURES / "drc" / draw_stand_in.SETTINGS)
    mark(RESULTS / "drc", origin)
    config = yaml.safe_load(Path("params.yaml").read_text(encoding="utf-8"))
    config["drc"]["settings"]["effectiveness"] = form
    Path("params.yaml").write_text(yaml.safe_dump(config), encoding="utf-8")
    monkeypatch.setattr(draw_stand_in, "draw", lambda folder: None)
    draw_stand_in.main()
    assert (FIGURES / "drc/earlier").exists() == kept


@pytest.mark.parametrize(("origin", "part"), [("synthetic", "drc_authors"), ("restricted", "drc")])
def test_only_the_real_records_replace_the_chains_in_the_ledger(origin, part):
    mark(RESULTS / "drc", origin)
    entry = {"id": "drc.x", "source": "Figure 4", "published": True}
    (claim,) = expand(entry | {"part": "drc_authors", "restricted_part": "drc"})
    assert ledger.on_best_data(claim).part == part
