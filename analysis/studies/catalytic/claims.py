"""Our answer to each claim of the exercise, and to the published fits of serosv."""

from typing import Any

from scipy.special import chdtrc

from analysis.studies.evidence import Evidence

AS_INCIDENCE = "the text calls the counts prevalence, but they are weekly incidence"


def _survey(name: str, numbers: Any) -> dict[str, Evidence]:
    fits, sums = numbers["fits"][name], numbers[name]

    def beside_mle(variant: str, model: str, parameter: str, times: float = 1) -> Evidence:
        lsq, mle = (times * fits[variant][m][model][parameter]["estimate"] for m in ("lsq", "mle"))
        return Evidence(lsq, f"Binomial likelihood gives {mle:.4g}.")

    young, old = (key for key in fits["two_groups"]["lsq"]["piecewise"] if key.startswith("foi["))
    gain = (
        fits["constant"]["mle"]["constant"]["minus2_loglik"]
        - fits["two_groups"]["mle"]["piecewise"]["minus2_loglik"]
    )
    return {
        "l2_at_guess": Evidence(sums["l2_at_guess"]),
        "l2_error": Evidence(fits["constant"]["lsq"]["constant"]["l2_error"]),
        "foi": beside_mle("constant", "constant", "foi"),
        "mean_age": beside_mle("constant", "constant", "mean_age_of_infection"),
        "r0": beside_mle("constant", "constant", "r0"),
        "threshold_percent": beside_mle("constant", "constant", "herd_immunity_threshold", 100),
        "foi_maternal": beside_mle("maternal", "constant", "foi"),
        "foi_young": beside_mle("two_groups", "piecewise", young),
        "foi_old": beside_mle("two_groups", "piecewise", old),
        "foi_varies_with_age": Evidence(
            bool(chdtrc(1, gain) < 0.05), f"A second rate lowers -2 log L by {gain:.1f}."
        ),
        "age_of_change": Evidence(
            sums["bend"],
            "The source judges by eye. Ours is the bend of two joined lines, fitted by least "
            "squares to -ln(susceptible share) where that is finite.",
        ),
    }


def _conclusions(numbers: Any) -> dict[str, Evidence]:
    uk, china = (
        numbers["fits"][name]["constant"]["lsq"]["constant"]["foi"]["estimate"]
        for name in ("uk", "china")
    )

    def residuals(group: str, sign: int) -> Evidence:
        found = numbers["uk"]["residuals"][group]
        return Evidence(
            sign * found["mean"] > 0,
            f"The mean residual is {found['mean']:+.3f}; {found['above']} of {found['of']} "
            "points lie above the curve.",
        )

    return {
        "uk.foi_above_guess": Evidence(uk > numbers["settings"]["first_guess"]),
        "uk.young_underestimated": residuals("young", 1),
        "uk.old_overestimated": residuals("old", -1),
        "china.foi_above_uk": Evidence(china > uk),
    }


def _seir(numbers: Any) -> dict[str, Evidence]:
    fits = numbers["fits"]["measles"]["seir"]
    found = {}
    for name in ("transmission_rate_per_day", "r0", "herd_immunity_threshold"):
        lsq, poisson = (fits[method]["seir"][name]["estimate"] for method in ("lsq", "poisson"))
        found[f"seir.{name}"] = Evidence(
            numbers["measles"]["as_prevalence"][name],
            f"Poisson likelihood gives {poisson:.5g}.",
            erratum=AS_INCIDENCE,
            with_erratum=lsq,
            correct=lsq,
        )
    return found


def _serosv(numbers: Any) -> dict[str, Evidence]:
    hepatitis, rubella = (numbers["fits"][n]["hazards"]["mle"] for n in ("bulgaria", "uk_hens"))
    errors = numbers["bulgaria"]["standard_error"]
    found = {
        "hepatitis_a.constant.foi": Evidence(hepatitis["constant"]["foi"]["estimate"]),
        "hepatitis_a.constant.standard_error": Evidence(
            errors["expected"],
            f"From the expected information. The Hessian gives {errors['observed']:.4g}.",
        ),
    }
    # The source prints the cumulative hazard, whose coefficient of a^k is the hazard's over k.
    terms = ("foi_intercept", "foi_slope", "foi_quadratic")
    for model, size in (("linear", 2), ("quadratic", 3)):
        for power, term in enumerate(terms[:size], start=1):
            value = hepatitis[model][term]["estimate"] / power
            found[f"hepatitis_a.{model}.a{power}"] = Evidence(value)
    for name in ("alpha", "beta", "gamma"):
        value = rubella["farrington"][f"foi_{name}"]["estimate"]
        found[f"rubella.farrington.{name}"] = Evidence(value)
    return found


def evidence(numbers: Any) -> dict[str, Evidence]:
    """From the content of numbers.json."""
    found = {
        f"{name}.{key}": item
        for name in ("uk", "china")
        for key, item in _survey(name, numbers).items()
    }
    found |= _conclusions(numbers) | _seir(numbers) | _serosv(numbers)
    return {f"catalytic.{key}": item for key, item in found.items()}
