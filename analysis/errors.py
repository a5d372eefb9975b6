"""Errors whose message is written for the user."""


class InputError(ValueError):
    """The input is wrong or ambiguous. The message names the place and a remedy."""


class CannotFitError(InputError):
    """Well-formed data that hold no answer to the question, such as an all-positive survey."""
