"""Show that long work is going on."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count

LOG_SECONDS = 5


@contextmanager
def _bar(groups: int) -> Iterator[Callable[[], None]]:
    from rich import progress as rich
    from rich.console import Console

    counted = [rich.MofNCompleteColumn(), "groups"] if groups > 1 else []
    columns = ["Fitting", rich.BarColumn(), *counted, rich.TimeElapsedColumn()]
    with rich.Progress(*columns, console=Console(stderr=True), transient=True) as bar:  # type: ignore[arg-type]
        task = bar.add_task("", total=groups if groups > 1 else None)
        yield lambda: bar.advance(task)


@contextmanager
def _log(groups: int) -> Iterator[Callable[[], None]]:
    finished: list[None] = []
    stop = threading.Event()

    def report() -> None:
        for seconds in count(LOG_SECONDS, LOG_SECONDS):
            if stop.wait(LOG_SECONDS):
                return
            share = f": {len(finished)} of {groups} groups done" if groups > 1 else ""
            print(f"Fitting, {seconds} s{share}", file=sys.stderr, flush=True)

    threading.Thread(target=report, daemon=True).start()
    try:
        yield lambda: finished.append(None)
    finally:
        stop.set()


@contextmanager
def progress(groups: int, *, quiet: bool) -> Iterator[Callable[[], None]]:
    """Yield a function to call as each group ends. A terminal gets a bar, and a log gets lines."""
    if quiet:
        yield lambda: None
        return
    with (_bar if sys.stderr.isatty() else _log)(groups) as advance:
        yield advance
