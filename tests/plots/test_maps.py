import io

import geopandas
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from shapely import MultiPolygon, box

from analysis.inputs.boundaries import read_boundaries
from analysis.plots.maps import NO_DATA, map_figure

DARK_BLUE, YELLOW = "#440154", "#fde725"
VALUES = {"high": 0.4, r"$\bad{$": 0.0, "failed": np.nan}


def colours_at(figure, points):
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1]
    places = figure.axes[0].transData.transform(points).astype(int)
    return [to_hex(pixels[y, x] / 255) for x, y in places]


@pytest.fixture
def boundaries(tmp_path):
    islands = MultiPolygon([box(0, 0, 1, 1), box(4, 0, 5, 1)])
    shapes = [islands, *(box(x, 0, x + 1, 1) for x in (1, 2, 3))]
    names = {"name": [*VALUES, "elsewhere"], "osm_id": [11, 12, 13, 14]}
    geopandas.GeoDataFrame(names, geometry=shapes, crs=4326).to_file(tmp_path / "map.geojson")
    return read_boundaries(tmp_path / "map.geojson", VALUES)


def test_each_area_has_its_own_colour_and_no_data_is_grey(boundaries):
    figure = map_figure(VALUES, boundaries, "Susceptible", percent=True)
    grey = NO_DATA.lower()
    drawn = colours_at(figure, [(x + 0.2, 0.2) for x in range(5)])
    assert drawn == [YELLOW, DARK_BLUE, grey, grey, YELLOW]
    assert "OpenStreetMap" in figure.get_supxlabel()
    assert figure.legends[0].get_texts()[0].get_text() == "No data"


def test_islands_on_both_sides_of_180_degrees_are_drawn_side_by_side(tmp_path):
    shapes = [box(178, -17, 179, -16), box(-180, -17, -179, -16)]
    values = {"west": 0.0, "east": 0.4}
    frame = geopandas.GeoDataFrame({"name": list(values)}, geometry=shapes, crs=4326)
    frame.to_file(tmp_path / "a.shp")
    figure = map_figure(values, read_boundaries(tmp_path / "a.shp", values), "x")
    assert colours_at(figure, [(178.2, -16.8), (180.2, -16.8)]) == [DARK_BLUE, YELLOW]
    assert np.ptp(figure.axes[0].get_xlim()) < 4


def test_tiles_stand_in_for_boundaries_and_names_stay_text():
    figure = map_figure(VALUES, None, "$x$")
    drawn = colours_at(figure, [(0.1, 0.1), (1.1, 0.1), (0.1, 1.1)])
    assert drawn == [YELLOW, DARK_BLUE, NO_DATA.lower()]
    figure.savefig(page := io.StringIO(), format="svg")
    assert r"$\bad{$" in page.getvalue()


def test_the_names_of_small_neighbours_are_moved_apart(tmp_path):
    names = [f"District {number}" for number in range(6)]
    shapes = [box(x / 10, 0, (x + 1) / 10, 0.1) for x in range(5)] + [box(-5, -5, 5, -4)]
    geopandas.GeoDataFrame({"name": names}, geometry=shapes, crs=4326).to_file(tmp_path / "a.gpkg")
    figure = map_figure(dict.fromkeys(names, 1.0), read_boundaries(tmp_path / "a.gpkg", names), "x")
    FigureCanvasAgg(figure).draw()
    boxes = [text.get_bbox_patch().get_window_extent() for text in figure.axes[0].texts]
    assert [own.count_overlaps(boxes) for own in boxes] == [1] * 6
