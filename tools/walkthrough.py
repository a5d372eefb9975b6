"""Run the commands of docs/walkthrough.md, and check what the page says that they print.

In a ``console`` block, a line that starts with ``$`` is a command. Each line under it must be in
its output, with ``...`` standing for any text. It must exit 0, or 2 if the page shows an error.
"""

import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "walkthrough.md"


def steps(page: str) -> Iterator[tuple[list[str], list[str]]]:
    """Each command's arguments, and the lines shown under it."""
    for block in re.findall(r"```console\n(.*?)```", page, re.DOTALL):
        for step in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
            command, *shown = step.strip().splitlines()
            yield shlex.split(command), shown


def absent(shown: list[str], output: str) -> list[str]:
    """The lines of the page that the output lacks. Spacing does not count."""
    text = " ".join(output.split())
    patterns = {line: map(re.escape, " ".join(line.split()).split("...")) for line in shown}
    return [line for line, parts in patterns.items() if not re.search(".*".join(parts), text)]


def main() -> None:
    programs = Path(sys.executable).parent
    environment = {**os.environ, "PYTHONUTF8": "1"}
    with tempfile.TemporaryDirectory() as folder:
        for (program, *arguments), shown in steps(PAGE.read_text(encoding="utf-8")):
            print("$", program, *arguments, flush=True)
            done = subprocess.run(
                [programs / program, *arguments],
                cwd=folder,
                env=environment,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
            )
            expected = 2 if any(line.startswith("Error:") for line in shown) else 0
            if (lacking := absent(shown, done.stdout)) or done.returncode != expected:
                sys.exit(f"{done.stdout}\nExit {done.returncode}. Not printed: {lacking}")
    print("The walk-through holds.")


if __name__ == "__main__":
    main()
