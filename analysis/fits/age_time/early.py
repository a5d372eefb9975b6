"""Signs of infection before the first break, which the model takes to be impossible."""

import numpy as np
from scipy.special import bdtrc

from analysis.arrays import Array
from analysis.fits.age_time.rows import Rows
from analysis.inputs.surveys import Prevalence
from analysis.models.observation import Observation

RARE = 0.005  # the chance of so many positive results, for a warning
FEW_IMMUNE = 0.02  # a share below the first break that would do little harm
YOUNGEST = 0.25  # of the first age group's width


def absorbs(first: float) -> str:
    """The note on the youngest group's estimates."""
    return f"Absorbs any infection before age {first:g}"


def _too_many(positive: Array, tested: Array, chance: Array, design_effect: float) -> bool:
    """Whether the pooled count is too high for draws of its probability, (draws,)."""
    seen, size = (round(float(x.sum()) / design_effect) for x in (positive, tested))
    return seen > 0 and bool(np.mean(bdtrc(seen - 1, size, chance)) < RARE)


def early_warnings(
    survey: Prevalence, rows: Rows, probability: Array, breaks: Array, test: Observation
) -> list[str]:
    """From the rows left out and from the youngest fitted, given (draws, rows) of P(positive)."""
    first, signs = breaks[0], []
    if first == 0:
        return []
    # Maternal antibody is strongest at birth, so the older half of those ages says more.
    below = (survey.age_max > first / 2) & (survey.age_max <= first)
    positive, tested = survey.positive[below], survey.tested[below]
    if _too_many(
        positive, tested, test.positive_share(np.array([1 - FEW_IMMUNE])), test.design_effect
    ):
        signs.append(
            f"{positive.sum() / tested.sum():.0%} of those just under that age are positive"
        )

    ages, used = rows.survey.age_min, ~rows.held_out
    youngest = used & (ages <= max(ages[used].min(), first + YOUNGEST * (breaks[1] - first)))
    positive, tested = rows.survey.positive[youngest], rows.survey.tested[youngest]
    chance = np.clip(np.average(probability[:, youngest], axis=1, weights=tested), 0, 1)
    if _too_many(positive, tested, chance, test.design_effect):
        signs.append(
            f"the youngest fitted are {positive.sum() / tested.sum():.0%} positive where the model "
            f"reaches {chance.mean():.0%}"
        )
    if not signs:
        return []
    return [
        f"The model allows no infection before age {first:g}, but {', and '.join(signs)}. Unless "
        "that is maternal antibody or false positives (--specificity), start --breaks at a lower "
        "age, such as 0. Otherwise the youngest group's force of infection is too high, and a "
        "cycle may appear where there is none."
    ]
