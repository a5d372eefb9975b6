"""The thesis's conclusions, each as a test of the fits. claims.yaml says how each is read."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from analysis.antigens import ANTIGENS
from analysis.fits.coverage.likelihood import Probability
from analysis.studies.belgium.study import WANING, YEARS, Reading

FIRST, SECOND = YEARS


def _without_waning(reading: Reading, year: int) -> tuple[str, str]:
    return f"saturated_{year}", reading.spline(year)


def _seroconversion(reading: Reading, name: str, antigen: str) -> dict[str, float]:
    return reading.wald(name, Probability("seroconversion", antigen))


def waning_shift(reading: Reading, fit: str = "waning_free") -> tuple[pd.Series, pd.Series]:
    """For the older and the younger cohorts: 1 where coverage with waning is above that of both
    models without it, -1 where it is below both, and 0 between."""
    waning = reading.by_cohort(fit, "coverage")
    others = [reading.by_cohort(name, "coverage") for name in _without_waning(reading, FIRST)]
    shift = (np.sign(waning - others[0]) + np.sign(waning - others[1])) / 2
    first, last = reading.settings["younger_cohorts"]
    return shift.loc[: first - 1], shift.loc[first:last]


def older_cohorts(reading: Reading, fit: str) -> dict[str, float]:
    """How many older cohorts ``fit`` raises, and their mean rise over the saturated model."""
    older, _ = waning_shift(reading, fit)
    rise = reading.by_cohort(fit, "coverage") - reading.by_cohort(f"saturated_{FIRST}", "coverage")
    raised = int((older == 1).sum())
    return {"cohorts": len(older), "raised": raised, "mean_rise": rise[older.index].mean()}


def splines_match_saturated(reading: Reading) -> bool:
    for year in YEARS:
        saturated, spline = _without_waning(reading, year)
        for cohort, coverage in reading.by_cohort(spline, "coverage").items():
            found = reading.wald(saturated, Probability("coverage", cohort=cohort))
            if not found["lower"] <= coverage <= found["upper"]:
                return False
    return True


def seroconversion_changed(reading: Reading) -> bool:
    def above(high: str, low: str, antigen: str) -> bool:
        least = _seroconversion(reading, high, antigen)["lower"]
        return least > _seroconversion(reading, low, antigen)["upper"]

    pairs = zip(_without_waning(reading, FIRST), _without_waning(reading, SECOND), strict=True)
    return all(above(a, b, "measles") and above(b, a, "mumps") for a, b in pairs)


def exposure_rises_with_age(reading: Reading) -> bool:
    names = [name for year in YEARS for name in _without_waning(reading, year)]
    curves = [reading.by_cohort(name, "exposure", d) for name in names for d in ANTIGENS]
    return all(np.polyfit(curve.index, curve, 1)[0] < 0 for curve in curves)


def waning_raises_older(reading: Reading) -> bool:
    return bool((waning_shift(reading)[0] == 1).mean() > 0.5)


def waning_lowers_younger(reading: Reading) -> bool:
    return bool((waning_shift(reading)[1] == -1).all())


def waning_raises_mumps_seroconversion(reading: Reading) -> bool:
    names = ("waning_free", *_without_waning(reading, FIRST))
    waning, *others = (_seroconversion(reading, name, "mumps")["estimate"] for name in names)
    return waning > max(others)


def mumps_wanes_less_than_in_australia(reading: Reading) -> bool:
    fit = reading.fit("waning_free")
    found = fit.wald_or_profile(fit.likelihood.quantities.index(Probability("waning", "mumps")))
    return bool(found.upper < reading.settings["fixed_rates"]["waning"]["mumps"])


def below_target(reading: Reading) -> bool:
    fits = [(name, year) for year in YEARS for name in _without_waning(reading, year)]
    fits += [(name, FIRST) for name in WANING]
    aged_one = [reading.by_cohort(name, "coverage")[year - 1] for name, year in fits]
    return bool(max(aged_one) < reading.settings["coverage_target"])


WITHOUT_WANING: tuple[Callable[[Reading], bool], ...] = (
    splines_match_saturated,
    seroconversion_changed,
    exposure_rises_with_age,
)
WITH_WANING: tuple[Callable[[Reading], bool], ...] = (
    waning_raises_older,
    waning_lowers_younger,
    waning_raises_mumps_seroconversion,
    mumps_wanes_less_than_in_australia,
    below_target,
)
