"""Units of time, as cells, headers and titles name them."""

import math
import re

from analysis.inputs.names import fold

# Units in a year. Dividing by these keeps 12 months exactly equal to 1 year.
PER_YEAR = {"years": 1.0, "months": 12.0, "weeks": 365.25 / 7, "days": 365.25}
UNIT_NAMES = {per_year: name for name, per_year in PER_YEAR.items()}
# English, French, Spanish and Portuguese, then other languages whose headers users name.
UNIT_WORDS = {
    "years": "years?|yrs?|y|ans?|annees?|a|anos?|anios?"
    "|jahren?|jaar|jaren|anni|lata?|tahun|thn|miaka",
    "months": "months?|mn?ths?|mons?|mos?|mois|m|mes|meses"
    "|monate?n?|maand|maanden|mnd|mesi|mies|miesiace|miesiacach|bulan|bln|miezi|thang",
    "weeks": "weeks?|wks?|w|semaines?|sem|semanas?"
    "|wochen?|weken|settiman[ae]|tydzien|tygodnie|minggu|tuan",
    "days": "days?|d|jours?|j|dias?|tagen?|tag|dagen|giorn[io]|dni|dzien|hari|siku|ngay",
}
ANY_UNIT = "|".join(UNIT_WORDS.values())
AGE_WORD = "ages?|edad|edades|idades?"
_JOINED = re.compile(f"(?!aged$)(?:{AGE_WORD})(?:in|en|em)?({ANY_UNIT})")
_INSIDE = re.compile(
    "(months?|meses|weeks?|semanas?)|(mths?|mos?|mois|mnd|days?|jours?|years?|yrs?)$"
)
# In "age_at_day0", the word names a visit and not a unit.
_OCCASION = re.compile(rf"(?<![a-z])(at|on|au)[\W_]*({ANY_UNIT})(?![a-z])")
_STATED = re.compile(rf"(?:\b(?:in|en|em) (?:completed )?|[(\[]|, |^)({ANY_UNIT})\b(?! of| de)")


def unit_of(word: str) -> float:
    """Units a year of a word such as "mois"; NaN for any other word."""
    found = (unit for unit, words in UNIT_WORDS.items() if re.fullmatch(words, word))
    return PER_YEAR.get(next(found, ""), math.nan)


def words_of(header: str) -> list[str]:
    """The words of a header, however they are joined: AgeInMonths, age_in_months."""
    return re.findall(r"[^\W\d_]+", fold(re.sub("(?<=[a-z])(?=[A-Z])", " ", header)))


def header_unit(header: str) -> float:
    """Units a year, where a header names a unit of time; else NaN.

    A single letter counts only as the last word, as in "Age (m)", or as the m of "age_m_baseline".
    The d of "groupe d'âge" is none.
    """
    words = words_of(_OCCASION.sub("", fold(re.sub("(?<=[a-z])(?=[A-Z])", " ", header))))
    named = [word for word in words if len(word) > 1]
    named += [joined[1] for word in words if (joined := _JOINED.fullmatch(word))]
    named += ["".join(found) for word in words for found in _INSIDE.findall(word)]
    named += words[1:][-1:]
    if re.search(rf"\b({AGE_WORD}) m\b|agemn$", " ".join(words)):  # NHANES has RIDAGEMN
        named.append("months")
    return next((unit for unit in map(unit_of, named) if not math.isnan(unit)), math.nan)


def stated_unit(text: str) -> float:
    """Units a year, where a phrase gives a unit: "Age in months", but not "Age on day of test"."""
    named = [word for word in _STATED.findall(fold(text)) if len(word) > 1]
    return unit_of(named[0]) if named else math.nan
