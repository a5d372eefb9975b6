"""With several surveys: could a risk that depends on age explain what looks like a change in time?

Three forms are fitted by maximum likelihood: steps in age, a change or outbreaks in time, and their
product. If only age mattered, every survey would show the same share positive at the same age.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from analysis.arrays import Array
from analysis.fits.engine.model import Model, Values
from analysis.fits.history.models import Change, Constant, HistoryModel, Outbreak
from analysis.fits.history.rows import Rows
from analysis.fits.history.settings import Settings
from analysis.inference.modes import climb_all
from analysis.inference.priors import LogNormal
from analysis.models.history import AgeByYear

AGE_GROUPS = 8
LEVEL = 0.01  # of the test
CLEARLY_BETTER = 10  # on the scale of AIC


class _TimesAge(Model):
    """A model of time, with a factor for each age group after the first."""

    def __init__(self, time: HistoryModel, breaks: Sequence[float]) -> None:
        self.time, self.factors = time, [f"factor[{index}]" for index in range(len(breaks))]
        self.quadrature = AgeByYear(*time.rows.columns, breaks, time.rows.maternal)
        priors = {**time.priors, **dict.fromkeys(self.factors, LogNormal(1, 2))}
        super().__init__(time.name, time.data, priors)

    def expected(self, values: Values) -> Mapping[str, Array]:
        history = self.time.history(values)
        factors = np.column_stack([np.ones(len(history.foi)), *map(values.get, self.factors)])
        return {"serology": self.quadrature.susceptible(history, factors)}


@dataclass(frozen=True, eq=False)
class _Best:
    minus2_loglik: float
    point: Array

    @property
    def aic(self) -> float:
        return self.minus2_loglik + 2 * len(self.point)


def _maximise(model: Model, starts: Array) -> _Best:
    points, heights = climb_all(model.target().flat(), starts)
    return _Best(-2 * heights.max(), points[heights.argmax()])


def _breaks(rows: Rows, dates: Array) -> list[float]:
    """Age groups of equal size, cut again wherever that lets age imitate the fitted dates."""
    sampled, low, high = rows.columns
    ages = np.quantile(
        high,
        np.arange(1, AGE_GROUPS) / AGE_GROUPS,
        weights=rows.sera.effective_tested,
        method="inverted_cdf",
    )
    imitating = np.subtract.outer([sampled.min(), sampled.max()], dates)
    breaks = np.unique(np.append(ages, imitating).round(1))
    return breaks[(breaks > max(low.min(), rows.maternal)) & (breaks < high.max())].tolist()


@dataclass(frozen=True, eq=False)
class AgeTest:
    table: pd.DataFrame
    p_value: float  # of no change over time, once age is allowed for
    age_too: bool  # age times year clearly beats every model of time alone

    @property
    def confirms(self) -> bool:
        return self.p_value < LEVEL


def against_age(rows: Rows, settings: Settings, score: float) -> AgeTest:
    """``score`` is that of the selected model, on the scale of AIC."""
    times = [Change(rows, settings), Outbreak(rows, settings)]
    alone = {time: _maximise(time, time.starts()) for time in times}
    leading = min(times, key=lambda time: alone[time].aic)
    values = leading.coordinates.to_natural(alone[leading].point)
    breaks = _breaks(rows, np.array([values[name] for name in leading.dates]))

    constant, no_effect = Constant(rows, settings), np.zeros(len(breaks))
    age = _maximise(_TimesAge(constant, breaks), np.append(constant.starts()[0], no_effect)[None])
    factors = age.point[constant.n_parameters :]
    products = [
        _maximise(
            _TimesAge(time, breaks),
            np.array([np.append(alone[time].point, start) for start in (no_effect, factors)]),
        )
        for time in times
    ]
    product = min(products, key=lambda each: each.aic)
    # One more than the parameters added, since a date is searched for and the shape is chosen.
    freedom = len(product.point) - len(age.point) + 1
    p_value = float(chdtrc(freedom, max(age.minus2_loglik - product.minus2_loglik, 0)))
    forms = {"age": age, "year": alone[leading], "age_times_year": product}
    table = pd.DataFrame(
        {
            "model": name,
            "n_parameters": len(each.point),
            "minus2_loglik": each.minus2_loglik,
            "aic": each.aic,
            "p_value": p_value if each is product else np.nan,
        }
        for name, each in forms.items()
    )
    return AgeTest(table, p_value, product.aic < min(score, alone[leading].aic) - CLEARLY_BETTER)
