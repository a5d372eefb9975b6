"""The rule that gives each claim its verdict."""

from analysis.studies.evidence import Evidence, Value
from analysis.studies.ledger.claims import Claim

VERDICTS = (
    "reproduced",
    "reproduced-with-erratum",
    "differs",
    "consistent",
    "inconsistent",
    "not-checkable",
)
Judged = tuple[str, Value, str]  # the verdict, the value that it rests on, and a remark


def show(value: Value) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else value if isinstance(value, str) else f"{value:.7g}"


def _on_synthetic_data(claim: Claim, found: Evidence) -> Judged:
    """Data that we simulated can neither reproduce a claim nor refute it."""
    if claim.basis == "data":
        remark = f"The synthetic stand-in gives {show(found.value)}, which checks code only."
        return "not-checkable", None, remark
    return "consistent" if claim.matches(found.value) else "inconsistent", found.value, ""


def _with_erratum(claim: Claim, found: Evidence) -> Judged:
    """A claim that the stated method misses. The row shows the nearer of the two values tried."""
    if found.correct is None:
        raise ValueError(f"{claim.id}: an erratum needs the correct value beside it")
    erratum, correct = found.erratum.rstrip("."), f"Correct value: {show(found.correct)}."
    plain = "" if found.value is None else f" Without it: {show(found.value)}."
    if claim.matches(found.with_erratum):
        remark = f"Erratum: {erratum}.{plain} {correct}"
        return "reproduced-with-erratum", found.with_erratum, remark
    if claim.distance(found.with_erratum) < claim.distance(found.value):
        remark = f"The nearest value comes with an erratum: {erratum}.{plain} {correct}"
        return "differs", found.with_erratum, remark
    return "differs", found.value, f"Also tried ({erratum}): {show(found.with_erratum)}. {correct}"


def judge(claim: Claim, found: Evidence, origin: str) -> Judged:
    """Judge a claim on evidence from data of the given origin."""
    if origin == "missing":
        return "not-checkable", None, "Not run: its data are not at hand."
    if found.value is None and found.with_erratum is None:
        return "not-checkable", None, ""
    if origin == "synthetic":
        return _on_synthetic_data(claim, found)
    if claim.matches(found.value):
        mended = found.correct is not None and not claim.matches(found.correct)
        remark = f"With the source's errors mended: {show(found.correct)}." if mended else ""
        return "reproduced", found.value, remark
    return _with_erratum(claim, found) if found.erratum else ("differs", found.value, "")
