"""Compile the manuscript, which reads its numbers from results/ and its figures from figures/."""

import sys
from pathlib import Path

import typst


def main() -> None:
    try:
        pdf = typst.compile("manuscript/main.typ", root=".", ignore_system_fonts=True)
    except typst.TypstError as error:
        sys.exit(error.diagnostic)
    assert isinstance(pdf, bytes)
    Path("manuscript/manuscript.pdf").write_bytes(pdf)


if __name__ == "__main__":
    main()
