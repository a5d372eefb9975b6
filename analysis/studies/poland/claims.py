"""Our answers to the claims of section 4, from the numbers of a set of sera."""

from typing import Any

from analysis.studies.evidence import Evidence, Value

PRESCHOOL = "level[3-7]"
MISPRINT = "the product over age groups is taken at the test time, as printed"


def _estimates(fit: Any) -> dict[str, Value]:
    """What the paper reads off its Figure 4."""
    levels = {
        name: x["estimate"] for name, x in fit["estimates"].items() if name.startswith("level")
    }
    modes = sorted(fit["modes"], key=lambda mode: -mode["share"])
    lengths = sorted(mode["cycle_years"] for mode in modes[:2])
    return {
        "preschool_level": levels.get(PRESCHOOL),
        "preschool_highest": levels[PRESCHOOL] == max(levels.values())
        if PRESCHOOL in levels
        else None,
        "two_modes": len(modes) == 2,
        "shorter_mode": lengths[0],
        "longer_mode": lengths[-1],
    }


def _varicella(numbers: Any) -> dict[str, Evidence]:
    fits = numbers["fits"]
    mended, printed = _estimates(fits["full"]), _estimates(fits["as_printed"])
    shift = fits["holdout"]["level_shift"]
    found = {
        name: Evidence(value, erratum=MISPRINT, with_erratum=printed[name], correct=value)
        for name, value in mended.items()
    }
    if "truth" in numbers:  # no erratum can make a stand-in reproduce anything
        found = {name: Evidence(value) for name, value in mended.items()}
    found["outside_2004"] = Evidence(numbers["prediction"]["cycle"]["outside"])
    found["stable_without_2004"] = Evidence(
        bool(shift < 1), f"No level moves by more than {shift:.1f} posterior standard deviations."
    )
    if not all(fit["converged"] for fit in fits.values()):
        found = dict.fromkeys(found, Evidence(None, "A fit missed the convergence limits."))
    found["mixes"] = Evidence(None, "Our default sampler is another: see poland.fit.sampler.")
    if numbers["settings"]["sampler"] == "paper":
        found["mixes"] = Evidence(fits["full"]["converged"])
    for name, count in numbers["design"].items():
        if name not in ("first_year", "last_year", "positive", "cells"):
            found[name] = Evidence(count)
    return {f"poland.varicella.{name}": answer for name, answer in found.items()}


def _b19(numbers: Any) -> dict[str, Evidence]:
    """Another virus settles no claim about varicella, so its result is only noted."""
    held = numbers["prediction"]["cycle"]
    note = f"For parvovirus B19, {held['outside']} of {held['points']} fall outside."
    return {"poland.b19.outside_2004": Evidence(None, note)}


EVIDENCE = {"b19": _b19, "varicella": _varicella}
