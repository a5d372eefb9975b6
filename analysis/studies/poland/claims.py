"""Our answers to the claims of section 4, from the numbers of a set of sera."""

import math
from dataclasses import replace
from typing import Any

from analysis.studies.evidence import Evidence, Value
from analysis.studies.monte_carlo import close_call

PRESCHOOL = "level[3-7]"
MISPRINT = "the product over age groups is taken at the test time, as printed"


def _estimates(fit: Any) -> dict[str, tuple[Value, float | None]]:
    """What the paper reads off its Figure 4, each with its Monte Carlo error."""
    levels = {name: x for name, x in fit["estimates"].items() if name.startswith("level")}
    modes = sorted(fit["sampler_modes"], key=lambda mode: -mode["share"])
    lengths = sorted((mode["cycle_years"], mode["cycle_years_error"]) for mode in modes[:2])
    found: dict[str, tuple[Value, float | None]] = {
        "preschool_level": (None, None),
        "preschool_highest": (None, None),
        "two_modes": (len(modes) == 2, 1),  # a lesser peak can come or go with the seed
        "shorter_mode": lengths[0],
        "longer_mode": lengths[-1],
    }
    if (own := levels.pop(PRESCHOOL, None)) is not None:
        found["preschool_level"] = own["estimate"], own["estimate_error"]
        rival = max(levels.values(), key=lambda level: level["estimate"], default=own)
        lead = own["estimate"] - rival["estimate"]
        error = math.hypot(own["estimate_error"], rival["estimate_error"])
        found["preschool_highest"] = bool(lead >= 0), close_call(lead, error)
    return found


def _varicella(numbers: Any) -> dict[str, Evidence]:
    fits, held = numbers["fits"], numbers["prediction"]["cycle"]
    mended, printed = _estimates(fits["full"]), _estimates(fits["as_printed"])
    found = {name: Evidence(value, value_error=error) for name, (value, error) in mended.items()}
    if "truth" not in numbers:  # no erratum can make a stand-in reproduce anything
        found = {
            name: replace(x, erratum=MISPRINT, with_erratum=printed[name][0], correct=x.value)
            for name, x in found.items()
        }
    found["outside_2004"] = Evidence(held["outside"], value_error=held["outside_error"])
    shift, error = (fits["holdout"][key] for key in ("level_shift", "level_shift_error"))
    found["stable_without_2004"] = Evidence(
        bool(shift < 1),
        f"No level moves by more than {shift:.1f} posterior standard deviations.",
        value_error=close_call(shift - 1, error),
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
