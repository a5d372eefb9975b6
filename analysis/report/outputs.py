"""The files of an output folder, as bytes."""

import io
import json
import re
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.report.folder import MANIFEST
from analysis.report.run import Run
from analysis.version import __version__

FORMAT_VERSION = 1
ALWAYS = ("estimates.csv", "models.csv", "fitted.csv", "report.html", MANIFEST)
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


def _as_text(cell: Any) -> Any:
    """A spreadsheet would run a cell that starts like a formula. An apostrophe stops that."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def csv_bytes(frame: pd.DataFrame) -> bytes:
    texts = frame.select_dtypes(exclude=["number", "bool"])
    safe = frame.assign(**{name: cells.map(_as_text) for name, cells in texts.items()})
    return safe.to_csv(index=False, float_format="%.10g", lineterminator="\n").encode()


def _path_safe(group: str) -> str:
    """Keys are file names inside the archive, so what could act as a path is percent-encoded."""
    return re.sub(r"^\.|[%/\\:\x00-\x1f]", lambda found: f"%{ord(found[0]):02X}", group)


def draws(run: Run) -> dict[str, Array]:
    return {
        f"{_path_safe(group)}/{key}": values
        for group, fit in run.fits.groups.items()
        for key, values in fit.draws.items()
    }


def further_tables(run: Run) -> dict[str, pd.DataFrame]:
    found = {"curves": run.fits.stack(lambda fit: fit.curves), **run.fits.tables()}
    found |= {name: rows.copy() for name, rows in run.overview.tables.items()}
    if run.grouped and run.ranking is not None:
        found["ranking"] = run.ranking.copy()
    return {name: rows for name, rows in found.items() if len(rows)}


def _manifest(run: Run, names: list[str]) -> bytes:
    inputs = {
        role: {
            "name": dataset.name,
            "sha256": dataset.sha256,
            "rows_read": dataset.rows_read,
            "left_out": dict(dataset.left_out),
            "notes": dataset.notes,
            "synthetic": dataset.synthetic,
        }
        for role, dataset in run.inputs.items()
    }
    if run.boundaries is not None:
        inputs["boundaries"] = {"name": run.boundaries.name, "sha256": run.boundaries.sha256}
    content = {
        "format_version": FORMAT_VERSION,
        "version": __version__,
        "command": run.command,
        "settings": run.settings,
        "seed": run.seed,
        "inputs": inputs,
        "failed": run.fits.failed,
        "not_converged": run.fits.not_converged(),
        "warnings": run.warnings(),
        "outputs": names,
    }
    text = json.dumps(content, indent=2, ensure_ascii=False, default=lambda item: item.tolist())
    return f"{text}\n".encode()


def files(run: Run) -> dict[str, bytes]:
    from analysis.report.page import (
        page,  # loads Jinja and the plots, which a bare fit does not need
    )

    frames = {
        "estimates": run.fits.estimates(),
        "models": run.fits.models(),
        "fitted": run.fits.stack(lambda fit: fit.fitted),
        **further_tables(run),
    }
    content = {f"{name}.csv": csv_bytes(frame) for name, frame in frames.items()}
    if arrays := draws(run):
        np.savez(archive := io.BytesIO(), allow_pickle=False, **arrays)
        content["draws.npz"] = archive.getvalue()
    content["report.html"] = page(run).encode()
    return {**content, MANIFEST: _manifest(run, list(content))}
