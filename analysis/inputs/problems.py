"""Wording shared by the reader's messages."""

from collections.abc import Collection, Iterable, Sequence

from analysis.errors import InputError

MOST_PROBLEMS = 40


def quote(text: str) -> str:
    """A user's text, short and free of control characters, in quotation marks."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:60])
    return f'"{shown}{"..." if len(text) > 60 else ""}"'


def listing(items: Iterable[object], most: int = 8) -> str:
    """The first few items, and how many follow."""
    every = list(items)
    more = f" and {len(every) - most:,} more" if len(every) > most else ""
    return ", ".join(map(str, every[:most])) + more


def quoted(texts: Iterable[str], most: int = 8) -> str:
    return listing(map(quote, texts), most)


def row_list(numbers: Collection[int]) -> str:
    return f"row{'s' * (len(numbers) > 1)} {listing(numbers)}"


def refusal(problems: Sequence[str]) -> InputError:
    """One error that lists the problems, one a line."""
    lines = list(dict.fromkeys(problems))
    if len(lines) > MOST_PROBLEMS:
        lines[MOST_PROBLEMS:] = [f"{len(lines) - MOST_PROBLEMS:,} more problems are not shown."]
    return InputError("\n".join(lines))
