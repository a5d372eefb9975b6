"""A lock on a file that the system releases however its holder ends, and that leaves no file."""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

WAIT_SECONDS = 600  # a holder needs only a moment, unless it has been suspended
# A run that only checks a new folder removes it again, perhaps just as we open the lock in it.
# Windows also refuses for a moment to open a file that is being deleted.
_OPEN_ATTEMPTS = 10


def _open(path: Path) -> int:
    def attempt() -> int:
        path.parent.mkdir(parents=True, exist_ok=True)
        return os.open(path, os.O_CREAT | os.O_RDWR, 0o666)

    for _ in range(_OPEN_ATTEMPTS - 1):
        with suppress(FileNotFoundError, FileExistsError, PermissionError):
            return attempt()
        time.sleep(0.02)
    return attempt()


if sys.platform == "win32":
    import msvcrt

    def _take(file: int, path: Path) -> bool:
        try:
            msvcrt.locking(file, msvcrt.LK_NBLCK, 1)
        except PermissionError:
            return False
        return True

    def _release(file: int, path: Path) -> None:
        with suppress(OSError):
            msvcrt.locking(file, msvcrt.LK_UNLCK, 1)
        os.close(file)
        with suppress(OSError):  # Windows keeps the file if the next run has already opened it
            path.unlink()

else:
    import fcntl

    def _take(file: int, path: Path) -> bool:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            # The last holder may have deleted this file since we opened it.
            return os.path.samestat(os.fstat(file), path.stat())
        except (BlockingIOError, FileNotFoundError):
            return False
        except OSError as error:
            if error.errno in (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP):
                return True  # some network drives have no locks, and must still be usable
            raise

    def _release(file: int, path: Path) -> None:
        with suppress(OSError):
            path.unlink()
        os.close(file)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Wait until no other process or thread holds ``path``. Its folder is made if need be."""
    deadline = time.monotonic() + WAIT_SECONDS
    while not _take(file := _open(path), path):
        os.close(file)
        if time.monotonic() > deadline:
            raise OSError(errno.EBUSY, "another run is still writing there")
        time.sleep(0.05)
    try:
        yield
    finally:
        _release(file, path)
