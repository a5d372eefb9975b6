"""Read the polygons of a local GeoJSON file, shapefile or GeoPackage."""

import hashlib
import io
import json
import warnings
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.inputs.limits import MAX_BYTES

GEOJSON = (".geojson", ".json")
# GDAL picks a driver by content, and some drivers fetch URLs: it sees only these two formats.
SIGNATURES = {".shp": b"\x00\x00\x27\x0a", ".gpkg": b"SQLite format 3\x00"}
_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
_CODE_PAGE = slice(29, 30)  # in a .dbf file's header
_NO_CODE_PAGE = (b"\x00", b"\x57")  # none, and "whatever the computer used"


def _content(path: Path) -> bytes:
    suffix = path.suffix.lower()
    if not path.is_file():
        raise InputError(f"--boundaries {path}: no such file. Give a file on this computer.")
    if suffix not in (*GEOJSON, *SIGNATURES):
        raise InputError(
            f"{path.name}: boundaries must be GeoJSON (.geojson, .json), a shapefile (.shp) or a "
            "GeoPackage (.gpkg). Unpack a ZIP archive first."
        )
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path.name} is over 200 MB. Use a simplified version of the map.")
    content = path.read_bytes()
    if not content.startswith(SIGNATURES.get(suffix, b"")):
        raise InputError(f"{path.name} is not a {suffix} file, whatever its name. Export it again.")
    return content


def _shapefile(path: Path, content: bytes) -> list[Any]:
    """GDAL gets the files as an archive in memory, since it misreads a path with ! or ; in it."""
    import pyogrio

    parts = {".shp": content}
    for suffix in _SIDECARS:
        for sidecar in filter(Path.is_file, map(path.with_suffix, (suffix.upper(), suffix))):
            parts[suffix] = sidecar.read_bytes()
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for suffix, part in parts.items():
            archive.writestr(f"map{suffix}", part)
    guesses = []
    if not parts.get(".cpg", b"").strip():
        # GDAL would assume Latin-1. Text in another encoding is almost never valid UTF-8.
        unstated = parts.get(".dbf", b"")[_CODE_PAGE] in _NO_CODE_PAGE
        guesses = ["UTF-8", "cp1252"] if unstated else ["UTF-8"]
    for encoding in guesses:
        with suppress(UnicodeError):
            return [pyogrio.read_dataframe(packed.getvalue(), encoding=encoding)]
    return [pyogrio.read_dataframe(packed.getvalue())]


def _geopackage(path: Path, content: bytes) -> list[Any]:
    import pyogrio

    # By its path where GDAL can read that, since the latest edits may be in a journal beside it.
    source = content if set("!;?") & set(str(path.resolve())) else path.resolve()
    names = [name for name, geometry in pyogrio.list_layers(source) if geometry]
    return [pyogrio.read_dataframe(source, layer=name) for name in names]


def _layers(path: Path, content: bytes) -> list[Any]:
    try:
        import geopandas
    except ImportError:
        raise InputError("--boundaries needs geopandas: install serofit's `maps` extra.") from None
    try:
        if path.suffix.lower() in GEOJSON:
            layers = [geopandas.GeoDataFrame.from_features(json.loads(content)["features"])]
        else:
            with warnings.catch_warnings(action="ignore"):  # GDAL's remarks on metadata
                read = _shapefile if path.suffix.lower() == ".shp" else _geopackage
                layers = read(path, content)
        layers = [
            layer[layer.geom_type.isin(["Polygon", "MultiPolygon"]) & ~layer.is_empty]
            for layer in layers
            if len(layer)
        ]
    except Exception as error:  # json, shapely and GDAL each have their own family of errors
        raise InputError(
            f"{path.name} cannot be read as a map ({type(error).__name__}: {error}). GeoJSON must "
            "be a FeatureCollection, and a .shp file needs its .shx and .dbf files beside it."
        ) from None
    if not (layers := [layer for layer in layers if len(layer)]):
        raise InputError(f"{path.name} holds no polygons. Give a map of areas.")
    if not all(np.isfinite(layer.total_bounds).all() for layer in layers):
        raise InputError(f"{path.name} has coordinates that are not numbers. Export it again.")
    return layers


def _across_180(layer: Any) -> Any:
    """Count western longitudes on from 180 to 360, where that brings a map's two sides together.

    Fiji would otherwise be two specks, at the two ends of a map as wide as the world.
    """
    import shapely

    west, south, east, north = layer.total_bounds
    in_degrees = max(-west, east) < 180.1 and max(-south, north) < 90.1
    if not in_degrees or east - west <= 180 or (layer.crs and not layer.crs.is_geographic):
        return layer
    shapes = layer.geometry.to_numpy()
    points, ring = shapely.get_coordinates(
        shapely.get_rings(shapely.get_parts(shapes)), return_index=True
    )
    moved = points[:, 0] % 360
    # An area that lies across the Greenwich meridian would be torn apart instead.
    torn = (np.abs(np.diff(moved)) > 180) & (np.diff(ring) == 0)
    if torn.any() or not 0 < np.ptp(moved) < east - west:
        return layer
    joined = shapely.transform(shapes, lambda xy: np.column_stack([xy[:, 0] % 360, xy[:, 1]]))
    return layer.set_geometry(joined, crs=layer.crs)


def read_map(path: Path) -> tuple[list[Any], str]:
    """A GeoDataFrame for each layer that has polygons, and the file's SHA-256."""
    try:
        content = _content(path)
    except OSError as error:
        raise InputError(f"--boundaries {path} cannot be opened: {error.strerror}.") from None
    layers = [_across_180(layer) for layer in _layers(path, content)]
    return layers, hashlib.sha256(content).hexdigest()
