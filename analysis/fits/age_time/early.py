"""Signs of infection before the first break, which the model takes to be impossible."""

import numpy as np
from scipy.special import bdtrc

from analysis.arrays import Array
from analysis.fits.observed import Binomial
from analysis.inputs.surveys import Prevalence

RARE = 0.005  # the chance of so many positive results, for a warning
FEW_IMMUNE = 0.02  # a share below the first break that would do little harm
YOUNGEST = 0.25  # of the first age group's width


def _too_many(sera: Binomial, rows: Array, chance: Array) -> bool:
    """Whether the pooled count of some rows is too high for draws of its probability, (draws,)."""
    found = sera.direct(rows)
    size = round(found.effective_size)
    seen = round(found.estimate * size)
    return seen > 0 and bool(np.mean(bdtrc(seen - 1, size, chance)) < RARE)


def early_warnings(survey: Prevalence, fitted: Binomial, shares: Array, breaks: Array) -> list[str]:
    """From the rows of ``survey`` that were left out, and from the youngest that were fitted.

    ``shares`` are draws of each fitted row's P(positive), (draws, rows).
    """
    first, signs, every = breaks[0], [], Binomial(survey, fitted.test)
    if first == 0:
        return []
    # Maternal antibody is strongest at birth, so the older half of those ages says more.
    below = (survey.age_max > first / 2) & (survey.age_max <= first) & (survey.tested > 0)
    if below.any() and _too_many(every, below, every.share(np.array([1 - FEW_IMMUNE]))):
        signs.append(
            f"{every.direct(below).estimate:.0%} of those just under that age are positive"
        )

    ages = fitted.survey.age_min
    youngest = ages <= max(ages.min(), first + YOUNGEST * (breaks[1] - first))
    chance = fitted.pooled_share(shares, youngest).clip(0, 1)
    if _too_many(fitted, youngest, chance):
        signs.append(
            f"the youngest fitted are {fitted.direct(youngest).estimate:.0%} positive where the "
            f"model reaches {chance.mean():.0%}"
        )
    if not signs:
        return []
    return [
        f"The model allows no infection before age {first:g}, but {', and '.join(signs)}. Unless "
        "that is maternal antibody or false positives (--specificity), start --breaks at a lower "
        "age, such as 0. Otherwise the youngest group's force of infection is too high, and a "
        "cycle may appear where there is none."
    ]
