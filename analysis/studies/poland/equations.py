"""Check the paper's printed formulas against its own model, integrated numerically.

The formulas are general, so one example can refute them: the stand-in's parameters serve.
"""

from typing import Any

import numpy as np

from analysis.arrays import Array
from analysis.models.age_time import Force
from analysis.models.observation import age_quadrature
from analysis.studies.evidence import Evidence
from analysis.studies.outputs import Outputs
from analysis.studies.poland.as_printed import as_printed
from analysis.studies.poland.stand_in import true_force
from analysis.studies.poland.toy import TRUE_FREQUENCY, Toy

AGREES = 1e-8


def integrated(force: Force, time: float, ages: Array) -> Array:
    """q at one time and ``ages`` above 0, from the rate alone, summed along each cohort."""
    rule = age_quadrature(0 * ages, ages, list(force.breaks), order=8, max_width=0.5)
    rate = force.rate(time - ages[rule.row] + rule.ages, rule.ages)[0]
    return np.exp(-ages * rule.mean(rate))


def _product(force: Force, years: int) -> dict[str, float]:
    """The largest errors in q of the printed product and of ours, over the years and ages."""
    ages = np.linspace(force.breaks[0], force.breaks[-1], 77)[1:]
    times = np.linspace(0, years, 4 * years + 1)
    exact = np.array([integrated(force, time, ages) for time in times])
    printed, ours = (
        np.abs([form.susceptible(time, ages)[0] for time in times] - exact)
        for form in (as_printed(force), force)
    )
    worst = printed.max(axis=0).argmax()
    return {"printed": printed.max(), "age": ages[worst], "ours": round(ours.max(), 12)}


def _equation_18(toy: Toy) -> float:
    """Its largest error in q over the boxes."""
    force, ages = toy.force(TRUE_FREQUENCY), np.linspace(0, toy.config["oldest"], 11)[1:]
    errors = []
    for time in np.linspace(0, toy.config["boxes"], 50):
        wave = (np.cos(np.pi * time) - np.cos(np.pi * (time - ages))) / np.pi
        printed = np.exp(-force.level[0] * ((1 + force.baseline) * ages - wave))
        errors.append(np.abs(printed - integrated(force, time, ages)).max())
    return round(max(errors), 12)


def check(config: Any) -> Outputs:
    example = config["stand_in"]
    force = true_force(example)
    product, toy_error = _product(force, len(example["sera"])), _equation_18(Toy(config["toy"]))
    ages = np.linspace(force.breaks[0], force.breaks[-1], 20)
    share = force.susceptible(np.zeros(1), ages)[0]
    cycle = np.linspace(0, example["cycle_years"], 100, endpoint=False)
    ratio = force.rate(cycle, np.full_like(cycle, force.breaks[1])).mean() / force.level[0, 0]
    numbers = {
        "example": example,
        "product": product,
        "susceptible": {"youngest": share[0], "oldest": share[-1]},
        "mean_over_level": ratio,
    }
    answers = {
        "toy_solution": Evidence(bool(toy_error < AGREES)),
        "product": Evidence(
            bool(product["printed"] < AGREES),
            f"In an example the printed form is off by up to {product['printed']:.3f} in q. "
            "Each factor must be taken when the cohort crossed that age, not at the test.",
        ),
        "positive_share": Evidence(
            bool(share[-1] > share[0]),
            f"As printed, an example has {share[0]:.0%} positive at age {ages[0]:g} and "
            f"{share[-1]:.0%} at age {ages[-1]:g}. The probability is 1 - q, not q.",
        ),
        "level_is_mean": Evidence(
            bool(abs(ratio - 1) < AGREES),
            f"In an example the mean is {ratio:.3g} times the level: the factor is 1 + baseline.",
        ),
    }
    evidence = {f"poland.equations.{name}": x for name, x in answers.items()}
    return {"numbers.json": numbers, "evidence.json": evidence}
