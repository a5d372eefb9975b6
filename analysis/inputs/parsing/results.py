"""Test results and vaccination status, as words, signs or codes."""

import math
import re
from collections.abc import Mapping, Sequence
from enum import IntEnum

from analysis.errors import InputError
from analysis.inputs.names import fold
from analysis.inputs.parsing.numbers import is_missing, plain_number
from analysis.inputs.problems import quote


class Outcome(IntEnum):
    NEGATIVE = 0
    POSITIVE = 1
    EQUIVOCAL = 2
    MISSING = 3
    UNKNOWN = 4  # a code with no known meaning


_YES = (
    r"immune?|immunise|immunized|protected|protege|reactive|reactif|detected|detecte"
    r"|vaccinated|vaccine|inmune|imune|(protegid|reactiv|reativ|detectad|vacunad|vacinad)[oa]"
    r"|reagente|detectavel"
)
_WORDS = {
    Outcome.POSITIVE: rf"\++|p|(s[eo]ro ?)?pos(itive|itif|itiv[oa])?|y|yes|o|oui|t|true|vrai"
    rf"|s|si|sim|verdade(i)?ro|({_YES})e?",
    Outcome.NEGATIVE: r"n|(s[eo]ro ?)?neg(ative|atif|ativ[oa])?|no|non|nao|fals[eo]|faux"
    rf"|susceptible|suscep?tivel|(no[nt]?|nao|un|pas) ?({_YES})e?",
    Outcome.EQUIVOCAL: r"\+/?-|±|e|eq|equi|equiv|equivocal|equivoque|ind|indeterminate"
    r"|indeterminee?|borderline|doubtful|douteux|douteuse|limite|inconclusive|gr[ae]y zone"
    r"|zone grise|(indeterminad|equivoc|dudos|duvidos|inconclusiv)[oa]|no concluyente"
    r"|zona (gris|cinza|cinzenta)",
}
_DIGITS = {"1": Outcome.POSITIVE, "0": Outcome.NEGATIVE}


def _key(text: str) -> str:
    text = re.sub("[‐‑‒–—−]", "-", fold(text))
    if not math.isnan(value := plain_number(text)):
        return f"{value:.15g}"
    return re.sub(r"(?<=[a-z])[-_.]", " ", text).strip()


def _word(key: str) -> Outcome:
    if is_missing(key):
        return Outcome.MISSING
    return next((x for x, words in _WORDS.items() if re.fullmatch(words, key)), Outcome.UNKNOWN)


def names_results(labels: Sequence[str]) -> bool:
    """Whether these values include the words for both a positive and a negative test."""
    keys = [_key(label) for label in labels]
    return len({_word(key) for key in keys if re.search("pos|neg", key)} & {*_DIGITS.values()}) > 1


def stated_codes(value: Mapping[str, Sequence[str]]) -> dict[str, Outcome]:
    """What ``--value MEANING=CODE`` says, by code."""
    stated: dict[str, Outcome] = {}
    for meaning, codes in value.items():
        outcome = _word(_key(meaning))
        if outcome is Outcome.UNKNOWN:
            raise InputError(
                f"--value has the meaning {quote(meaning)}. Write --value MEANING=CODE, where the "
                "meaning is positive, negative, equivocal or missing."
            )
        for code in codes:
            if stated.setdefault(_key(code), outcome) is not outcome:
                raise InputError(f"--value gives the code {quote(code)} two meanings. Keep one.")
    return stated


def stated_outcome(label: str, stated: Mapping[str, Outcome]) -> Outcome:
    """What ``--value`` or a word says. A bare 0 or 1 says nothing here."""
    key = _key(label)
    return stated.get(key, Outcome.MISSING if is_missing(label) else _word(key))


def parse_results(
    labels: Sequence[str], stated: Mapping[str, Outcome], of_vaccination: bool
) -> list[Outcome]:
    """The meaning of each of a column's distinct texts."""
    keys = [_key(label) for label in labels]
    # A column called "status" may be of vaccination, which is no test result, or the reverse.
    other_kind = (
        "s[eo]ro|reac?ti|reagente|detect|susce" if of_vaccination else "vac+[iu]n|immunized"
    )
    foreign = {key: Outcome.UNKNOWN for key in keys if re.search(other_kind, key)}
    # Once 2 is said to be positive, 1 may well be negative: it too must be stated.
    recoded = any(
        key.isdigit() and key in stated and stated[key] in {*_DIGITS.values()} - {_DIGITS.get(key)}
        for key in keys
    )
    known = {**({} if recoded else _DIGITS), **foreign, **stated}
    outcomes = {
        key: known.get(key, Outcome.MISSING if is_missing(label) else _word(key))
        for key, label in zip(keys, labels, strict=True)
    }
    # S is "sí" or "sim" beside N, but "susceptible" beside I or P.
    if "s" in outcomes and "s" not in stated:
        others = {key for key, outcome in outcomes.items() if outcome is not Outcome.MISSING}
        if others != {"s", "n"}:
            outcomes["s"] = Outcome.UNKNOWN
    # Among words or digits, a dash is as likely to mean "not done".
    if "-" in outcomes and "-" not in stated:
        answers = [key for key, outcome in outcomes.items() if outcome in _DIGITS.values()]
        if all(key.startswith("+") for key in answers):
            outcomes["-"] = Outcome.NEGATIVE
    return [outcomes[key] for key in keys]
