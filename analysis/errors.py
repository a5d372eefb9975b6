"""Errors whose message is written for the user."""

from collections.abc import Collection


class InputError(ValueError):
    """The input is wrong or ambiguous. The message names the place and a remedy."""


class CannotFitError(InputError):
    """Well-formed data that hold no answer to the question, such as an all-positive survey."""


def require_choice(option: str, value: object, choices: Collection[str | None]) -> None:
    if value not in choices:
        flag, listed = option.replace("_", "-"), ", ".join(filter(None, choices))
        raise InputError(f"--{flag} is {value!r}. Choose from {listed}.")
