"""Errors whose message is written for the user."""

from collections.abc import Collection

LONGEST_MATERNAL = 2  # years
MOST_ESS = 100_000  # time and memory grow in proportion, and no reported digit needs more


class InputError(ValueError):
    """The input is wrong or ambiguous. The message names the place and a remedy."""


class CannotFitError(InputError):
    """Well-formed data that hold no answer to the question, such as an all-positive survey."""


def require_choice(option: str, value: object, choices: Collection[str | None]) -> None:
    if value not in choices:
        flag, listed = option.replace("_", "-"), ", ".join(filter(None, choices))
        raise InputError(f"--{flag} is {value!r}. Choose from {listed}.")


def require_between(option: str, value: float, low: float, high: float, what: str) -> None:
    """Refuse a number outside ``[low, high]``, or NaN. ``what`` is its kind, such as "days"."""
    if not low <= value <= high:
        flag, shown = option.replace("_", "-"), value if isinstance(value, int) else f"{value:g}"
        raise InputError(f"--{flag} is {shown}. Give {what} from {low:,} to {high:,}.")


def require_maternal(years: float) -> None:
    if not 0 <= years <= LONGEST_MATERNAL:
        raise InputError(
            f"--maternal is {years:g}. Give years from 0 to {LONGEST_MATERNAL}, "
            "such as 0.5 for six months."
        )


def require_ess(ess: int) -> None:
    require_between("ess", ess, 1, MOST_ESS, "a number of effective draws")
