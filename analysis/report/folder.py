"""Put a run's files in the output folder together, and lose nothing of the user's."""

import codecs
import json
import os
import signal
import tempfile
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from analysis.errors import InputError

MANIFEST = "run.json"


def for_excel(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Start each CSV file with the byte-order mark by which Excel on Windows recognises UTF-8."""
    return {
        name: codecs.BOM_UTF8 + content if name.endswith(".csv") else content
        for name, content in files.items()
    }


def _earlier_outputs(folder: Path) -> set[str]:
    """The files that an earlier run wrote here, which alone may be replaced or removed."""
    try:
        run = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
        return {MANIFEST, *run["outputs"]} & {path.name for path in folder.iterdir()}
    except (OSError, ValueError, KeyError, TypeError):
        return set()


def check_folder(folder: Path, names: Iterable[str]) -> None:
    """Refuse a folder that cannot be written, or where ``names`` would replace a user's file."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"--out {folder}: {nearest} is not a folder. Name a folder.")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"--out {folder}: no permission to write there. Name another folder.")
    ours = _earlier_outputs(folder)
    if foreign := [name for name in names if (folder / name).exists() and name not in ours]:
        raise InputError(
            f"--out {folder} holds {', '.join(foreign)}, which no earlier run's {MANIFEST} lists. "
            "Name another folder, so that nothing of yours is overwritten."
        )


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back Ctrl-C and termination until the block ends."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    before = {
        number: signal.signal(number, lambda caught, _: held.append(caught))
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        for caught in held:
            signal.raise_signal(caught)


def _swap(folder: Path, new: Path, old: Path, names: Iterable[str], earlier: set[str]) -> None:
    """Move earlier files aside, then new ones in. Undo it all if one move fails.

    Windows refuses to move a file that is open in a spreadsheet, so failure is routine.
    """
    moves = [(folder / name, old / name) for name in sorted(earlier, key=MANIFEST.__eq__)]
    moves += [(new / name, folder / name) for name in sorted(names, key=MANIFEST.__ne__)]
    done = []
    try:
        for source, target in moves:
            source.replace(target)
            done.append((source, target))
    except OSError:
        for source, target in reversed(done):
            target.replace(source)
        raise


def write_together(folder: Path, files: Mapping[str, bytes]) -> None:
    """Replace an earlier run's files with ``files``. Other files in the folder stay."""
    check_folder(folder, files)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _uninterrupted(), tempfile.TemporaryDirectory(".partial", ".", folder) as scratch:
            new, old = Path(scratch, "new"), Path(scratch, "old")
            new.mkdir()
            old.mkdir()
            for name, content in files.items():
                (new / name).write_bytes(content)
            _swap(folder, new, old, files, _earlier_outputs(folder))
    except OSError as error:
        raise InputError(
            f"Could not write to {folder}: {error.strerror}. Earlier results are unchanged. "
            "Close any of its files that is open, or name another folder."
        ) from None
