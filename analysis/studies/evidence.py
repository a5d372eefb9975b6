"""What a study hands to the claims ledger, which alone decides the verdicts."""

from dataclasses import dataclass

Value = float | bool | str | None


@dataclass(frozen=True)
class Evidence:
    """Our answer to one published claim."""

    value: Value  # from the source's printed data and stated method; None if there is none
    note: str = ""
    erratum: str = ""  # the error in the source that is repeated or mended in `with_erratum`
    with_erratum: Value = None
    correct: Value = None  # the value with every known error mended; needed with `erratum`
    # The Monte Carlo error of a sampled `value`. For a flag or a word, 1 marks a close call.
    value_error: float | None = None
