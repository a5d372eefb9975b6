"""Names as people type them: the same place or header in another accent, case or hyphen."""

import re
import unicodedata

# Letters that Unicode does not decompose into a base letter and an accent.
_LETTERS = str.maketrans({"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ı": "i"})
_SEPARATORS = re.compile(r"[\s_'’‘ʼ`\-‐‑‒–—−]+")


def fold(text: str) -> str:
    """Lower case, with no accents, invisible marks or surplus spaces."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
        text = "".join(
            letter
            for letter in letters
            if not "\u0300" <= letter <= "\u036f" and unicodedata.category(letter) != "Cf"
        )
    return " ".join(text.lower().split())


def accented_key(name: str) -> str:
    """As ``group_key``, but with the accents kept."""
    words = _SEPARATORS.sub(" ", unicodedata.normalize("NFKC", name).casefold()).strip()
    return re.sub(r"(?<!\d) | (?!\d)", "", words)


def group_key(name: str) -> str:
    """What is left of a name without accent, case, hyphen, apostrophe and spacing.

    "Kasaï-Oriental" and "KASAI ORIENTAL" have one key. Digits stay apart: "1-12" is not "11-2".
    """
    words = _SEPARATORS.sub(" ", fold(name)).strip()
    return re.sub(r"(?<!\d) | (?!\d)", "", words) or fold(name)
