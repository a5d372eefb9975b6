"""Processes for tests that kill or race them. Every wait is for a condition, not for a time."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

PATIENCE = 300  # seconds; only a failing test waits this long
ROOT = Path(__file__).parents[1]


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "The condition was never met."
        time.sleep(0.02)
    return found


@contextmanager
def python(code, *arguments, **options):
    """A Python process that can import this checkout, and is gone when the block ends."""
    command = [sys.executable, "-c", code, *map(str, arguments)]
    with subprocess.Popen(command, env=os.environ | {"PYTHONPATH": str(ROOT)}, **options) as child:
        try:
            yield child
        finally:
            child.kill()
