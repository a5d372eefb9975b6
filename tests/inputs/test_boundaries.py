import json
import sqlite3
import sys
from contextlib import closing

import geopandas
import pytest
from shapely import MultiPolygon, Point, box

from analysis.errors import InputError
from analysis.inputs.boundaries import read_boundaries

GROUPS = ["KASAI ORIENTAL", "Equateur", "Kinshasa"]


def areas(**columns):
    count = len(next(iter(columns.values())))
    shapes = [box(x, 0, x + 1, 1) for x in range(count)]
    return geopandas.GeoDataFrame(columns, geometry=shapes, crs=4326)


@pytest.fixture
def save(tmp_path):
    def write(frame, name="map.geojson", **options):
        frame.to_file(tmp_path / name, **options)
        return tmp_path / name

    return write


@pytest.mark.parametrize("name", ["map.geojson", "map.shp", "map.gpkg"])
def test_names_are_found_and_unmatched_ones_listed_both_ways(save, name):
    names = ["Kasaï-Oriental", "Équateur", "Kinshasa City", "Katanga"]
    found = read_boundaries(save(areas(code=[1, 2, 3, 4], nom=names), name), GROUPS)
    assert found.column == "nom"
    assert found.areas["group"].dropna().to_dict() == {0: "KASAI ORIENTAL", 1: "Equateur"}
    assert found.unmatched_groups == ("Kinshasa",)
    assert found.unmatched_areas == ("Katanga", "Kinshasa City")
    assert "Kinshasa (is it Kinshasa City?)" in found.warnings[0]
    assert "Katanga, Kinshasa City" in found.notes[1]
    assert found.credit == ""


def test_columns_that_only_miss_different_groups_do_not_disagree(save):
    names = {"name": ["A", "B", "C City"], "other": ["A", "B Province", "C"]}
    found = read_boundaries(save(areas(**names)), ["A", "B", "C"])
    assert (found.column, found.unmatched_groups) == ("name", ("C",))


def test_columns_that_disagree_must_be_chosen_between(save):
    path = save(areas(row=[1, 2, 3], code=[2.0, 1.0, None]))
    with pytest.raises(InputError, match=r"row, code .* --boundaries-column"):
        read_boundaries(path, ["1", "2"])
    assert read_boundaries(path, ["1", "2"], "CODE").areas["group"][:2].tolist() == ["2", "1"]
    with pytest.raises(InputError, match="are row, code"):
        read_boundaries(path, ["1", "2"], "name")


def test_the_layer_of_the_groups_is_taken(save):
    save(areas(province=["a", "a", "b"], district=["x", "y", "z"]), "map.gpkg", layer="districts")
    path = save(areas(province=["a", "b"]), "map.gpkg", layer="provinces")
    assert len(read_boundaries(path, ["a", "b"]).areas) == 2
    assert read_boundaries(path, ["x", "y"]).column == "district"


def test_a_repeated_name_earns_a_warning(save):
    (warning,) = read_boundaries(save(areas(name=["a", "A", "b"])), ["a", "b"]).warnings
    assert "same colour: a." in warning


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("map.geojson", "", "cannot be read"),
        ("map.json", json.dumps({"type": "Topology"}), "FeatureCollection"),
        ("map.json", json.dumps({"features": [1]}), "cannot be read"),
        ("map.json", json.dumps({"features": []}), "no polygons"),
        ("map.shp", "age,cases", "not a .shp file"),
        ("map.gpkg", "SQLite format 3\0", "cannot be read"),
        ("map.zip", "PK", "Unpack"),
    ],
)
def test_bad_files_are_explained(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=message):
        read_boundaries(tmp_path / name, GROUPS)


def test_maps_that_cannot_be_used_are_explained(save, tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_boundaries(tmp_path / "absent.shp", GROUPS)
    with pytest.raises(InputError, match=r"No area .* name \(Lomami\)"):
        read_boundaries(save(areas(name=["Lomami"])), GROUPS)
    with pytest.raises(InputError, match="no polygons"):
        read_boundaries(save(areas(name=["a"]).set_geometry([Point(0, 0)], crs=4326)), ["a"])
    path = save(areas(name=["a"]), "map.shp")
    path.with_suffix(".dbf").unlink()
    with pytest.raises(InputError, match=r"\.dbf"):
        read_boundaries(path, ["a"])


@pytest.mark.parametrize("suffix", [".geojson", ".shp", ".gpkg"])
@pytest.mark.parametrize("place", ["new!/map", "a;b/map", "maps/v1;final!", "é #1 %20 [a]/m.v2"])
def test_a_path_may_hold_any_sign(save, tmp_path, place, suffix):
    save(areas(name=["a", "b"]), f"map{suffix}")
    target = tmp_path / f"{place}{suffix}"
    target.parent.mkdir()
    for part in tmp_path.glob("map.*"):
        part.rename(target.with_suffix(part.suffix))
    assert read_boundaries(target, ["a", "b"]).areas["group"].tolist() == ["a", "b"]


def test_a_geopackage_that_an_editor_left_in_journal_mode_is_read(save, tmp_path):
    path = save(areas(name=["a"]), "map.gpkg")
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA journal_mode=WAL")
    assert read_boundaries(path.rename(tmp_path / "new!.gpkg"), ["a"]).unmatched_groups == ()


@pytest.mark.parametrize(
    ("name", "encoding", "code_page"),
    [
        ("Équateur", "UTF-8", 0),
        ("Équateur", "UTF-8", 0x57),
        ("Київ", "UTF-8", 0),
        ("Équateur", "latin1", 0x57),
        ("Cœur d’Alène", "cp1252", 0),
        ("Łódź", "cp1250", 0xC8),
    ],
)
def test_a_shapefile_needs_no_cpg_file(save, name, encoding, code_page):
    path = save(areas(région=[name]), "map.shp", encoding=encoding)
    assert read_boundaries(path, [name]).areas["name"].tolist() == [name]
    path.with_suffix(".cpg").unlink()
    table = bytearray(path.with_suffix(".dbf").read_bytes())
    table[29] = code_page
    path.with_suffix(".dbf").write_bytes(table)
    found = read_boundaries(path, [name])
    assert (found.column, found.areas["name"].tolist()) == ("région", [name])


@pytest.mark.parametrize(
    ("shapes", "west", "east"),
    [
        ([box(177, 0, 178, 1), box(-179, 0, -178, 1)], 177, 182),
        ([MultiPolygon([box(179, 0, 180, 1), box(-180, 0, -179, 1)]), box(20, 0, 21, 1)], 20, 181),
        ([box(179.5, 0, -179.5, 1), box(177, 0, 178, 1)], 177, 180.5),  # not cut at 180
        ([box(-170, 0, -169, 1), box(-1, 0, 1, 1), box(178, 0, 179, 1)], -170, 179),  # the world
        ([box(-100, 0, -99, 1), box(-20, 0, -19, 1), box(89, 0, 90, 1)], -100, 90),
    ],
)
@pytest.mark.parametrize("name", ["map.geojson", "map.gpkg"])
def test_a_map_across_180_degrees_is_joined_up(save, name, shapes, west, east):
    frame = areas(name=list("abc")[: len(shapes)]).set_geometry(shapes, crs=4326)
    found = read_boundaries(save(frame, name), ["a"]).areas
    assert found.total_bounds.tolist() == [west, 0, east, 1]
    assert max(shape.area for shape in found.geometry) <= 2  # none is stretched round the world


def test_missing_geopandas_names_the_extra(save, monkeypatch):
    path = save(areas(name=["a"]))
    monkeypatch.setitem(sys.modules, "geopandas", None)
    with pytest.raises(InputError, match="`maps` extra"):
        read_boundaries(path, ["a"])


def test_geoboundaries_are_credited(mirror):
    found = read_boundaries(mirror / "geoBoundaries-COD-ADM1_simplified.geojson", GROUPS)
    assert (found.column, len(found.unmatched_areas)) == ("shapeName", 23)
    assert "OpenStreetMap contributors (ODbL)" in found.credit
