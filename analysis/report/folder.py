"""Put a run's files in the output folder together, and lose nothing of the user's.

A folder may hold other files, so it cannot be replaced in one rename. Under a lock, the new files
are written to ``STAGING/new``, the earlier run's are moved to ``STAGING/old``, and only then are
the new ones moved in. The manifest leaves first and arrives last. So the folder never shows files
of two runs, and a folder that has a manifest is complete. If the process is killed on the way,
the next run undoes its moves.
"""

import codecs
import hashlib
import json
import os
import shutil
import signal
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from analysis.errors import InputError
from analysis.report.lock import locked

MANIFEST = "run.json"
LOCK = ".serofit.lock"
# A plain subfolder. Files from one of tempfile's would keep its owner-only permissions on Windows.
STAGING = ".serofit.partial"
_PLAN = "plan.json"  # the new files' checksums, which exists only while files are being moved
_LONGEST_NAME = 40  # characters that a folder's path must leave for a file's name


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
        return {MANIFEST, *run["outputs"]} & {x.name for x in folder.iterdir() if x.is_file()}
    except (OSError, ValueError, KeyError, TypeError):
        return set()


def _refuse_foreign(folder: Path, names: Iterable[str]) -> None:
    ours = _earlier_outputs(folder)
    if foreign := [name for name in names if os.path.lexists(folder / name) and name not in ours]:
        raise InputError(
            f"--out {folder} holds {', '.join(foreign)}, which no earlier run's {MANIFEST} lists. "
            "Name another folder, so that nothing of yours is overwritten."
        )


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _manifest_last(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (name == MANIFEST, name))


def _undo(folder: Path, plan: Mapping[str, str]) -> None:
    """Bring the earlier run back. This can itself be interrupted and repeated."""
    new, old = folder / STAGING / "new", folder / STAGING / "old"
    for name, digest in plan.items():
        if not (new / name).exists():
            # A file that has changed since it was moved in holds someone's work.
            if (folder / name).is_file() and _digest((folder / name).read_bytes()) == digest:
                (folder / name).unlink()
            (new / name).touch()  # from now on, a file of this name is not the new run's
    earlier = _manifest_last(path.name for path in old.iterdir())
    if taken := [name for name in earlier if os.path.lexists(folder / name)]:
        raise InputError(
            f"An interrupted run set the earlier results of {folder} aside, in {old}. They cannot "
            f"be put back, since the folder now holds another {', '.join(taken)}. Move that away, "
            "or name another folder."
        )
    for name in earlier:
        (old / name).replace(folder / name)


def _settle(folder: Path) -> None:
    """Undo a replacement that did not finish, and remove the staging folder."""
    staging = folder / STAGING
    try:
        plan = json.loads((staging / _PLAN).read_bytes())
    except (FileNotFoundError, ValueError):  # nothing moves before the plan is whole
        plan = None
    if plan is not None and (staging / "new" / MANIFEST).exists():
        _undo(folder, plan)
    (staging / _PLAN).unlink(missing_ok=True)
    shutil.rmtree(staging, ignore_errors=True)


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


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    """Sole use of the folder, with any interrupted run undone, and an empty staging folder."""
    with locked(folder / LOCK), _uninterrupted():
        _settle(folder)
        try:
            for part in ("new", "old"):
                (folder / STAGING / part).mkdir(parents=True)
            yield folder / STAGING
        finally:
            _settle(folder)


def _write(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())  # or a power cut could leave empty files in place of the old ones


def _absent_folders(folder: Path) -> list[Path]:
    """The folders that writing to ``folder`` would make, the deepest first."""
    paths = (folder.absolute(), *folder.absolute().parents)
    for path in paths:
        if os.path.lexists(path) and (path.is_file() or (path.is_symlink() and not path.is_dir())):
            raise InputError(f"--out {folder}: {path} is not a folder. Name a folder.")
    return [path for path in paths if not os.path.lexists(path)]


def _reason(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


def check_folder(folder: Path, names: Iterable[str]) -> None:
    """Refuse a folder that cannot be written, or where ``names`` would replace a user's file.

    Limits on names and lengths differ between systems, so this really writes, and then tidies up.
    It also restores results that an interrupted run had set aside.
    """
    absent = _absent_folders(folder)
    try:
        with _staging(folder) as staging:
            (staging / "new" / ("x" * _LONGEST_NAME)).touch()
            _refuse_foreign(folder, names)
    except InputError:
        raise
    except (OSError, ValueError) as error:  # a null character is a ValueError
        shown = str(folder) if len(str(folder)) <= 200 else f"{str(folder)[:80]}..."
        raise InputError(
            f"--out {shown} cannot be written to: {_reason(error)}. Name another folder."
        ) from None
    finally:
        for path in absent:
            with suppress(OSError, ValueError):
                path.rmdir()


def write_together(folder: Path, files: Mapping[str, bytes]) -> None:
    """Replace an earlier run's files with ``files``. Other files in the folder stay.

    Windows refuses to move a file that is open in a spreadsheet, so failure is routine.
    """
    check_folder(folder, ())
    try:
        with _staging(folder) as staging:
            _refuse_foreign(folder, files)
            for name, content in files.items():
                _write(staging / "new" / name, content)
            plan = {name: _digest(content) for name, content in files.items()}
            _write(staging / _PLAN, json.dumps(plan).encode())
            for name in reversed(_manifest_last(_earlier_outputs(folder))):
                (folder / name).replace(staging / "old" / name)
            for name in _manifest_last(files):
                (staging / "new" / name).replace(folder / name)
    except OSError as error:
        set_aside = os.path.lexists(folder / STAGING / _PLAN)
        earlier = "will be put back by the next run" if set_aside else "are unchanged"
        raise InputError(
            f"Could not write to {folder}: {_reason(error)}. Earlier results {earlier}. "
            "Close any of its files that is open, or name another folder."
        ) from None
