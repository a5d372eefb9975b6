"""The catalytic model: the share of each age without antibody, under any hazard.

dS/da = -foi(a) S + seroreversion (1 - S), from S = 1 when maternal protection ends.
"""

from dataclasses import dataclass

import autograd.numpy as anp
import numpy as np

from analysis.arrays import Array
from analysis.models.hazards import Free, Hazard, Typical
from analysis.models.observation import AgeQuadrature, age_quadrature, at_risk_until

SEROREVERSION = Typical(0.02)  # per year
STEPS = 120  # from birth to the oldest age, where seroreversion leaves no closed form


def _chain(kept: Array, gained: Array) -> Array:
    """Every x[k] = kept[k] x[k - 1] + gained[k] from x = 1, along the last axis.

    Steps are composed in runs that double in length: unlike a cumulative product, which would
    have to be divided by, this cannot overflow.
    """
    run = 1
    while run < kept.shape[-1]:
        later = kept[..., run:]
        gained = anp.concatenate(
            [gained[..., :run], gained[..., run:] + later * gained[..., :-run]], axis=-1
        )
        kept = anp.concatenate([kept[..., :run], later * kept[..., :-run]], axis=-1)
        run *= 2
    return kept + gained


@dataclass(frozen=True)
class Catalytic:
    """``values`` are (..., parameters): the hazard's free ones, then any seroreversion rate."""

    hazard: Hazard
    maternal: float = 0.0  # years of protection from birth
    seroreversion: bool = False

    def typical(self) -> dict[str, Typical]:
        return self.hazard.typical() | (
            {"seroreversion": SEROREVERSION} if self.seroreversion else {}
        )

    def age_rule(self, age_min: Array, age_max: Array) -> AgeQuadrature:
        """A rule for means over age intervals, cut finer where a high foi leaves a steep curve."""
        early = self.maternal + np.array([0, 0.25, 1])
        return age_quadrature(age_min, age_max, [*early, *self.hazard.breaks], max_width=5)

    def _free(self, values: Array) -> Free:
        return [values[..., k : k + 1] for k in range(len(self.hazard.typical()))]

    def coefficients(self, values: Array) -> dict[str, Array]:
        """The parameters as they are reported, each (...,)."""
        named = self.hazard.coefficients([column[..., 0] for column in self._free(values)])
        return named | ({"seroreversion": values[..., -1]} if self.seroreversion else {})

    def foi(self, values: Array, ages: Array) -> Array:
        """The force of infection per year on those at risk, (..., ages)."""
        return self.hazard.foi(self._free(values), ages)

    def never_infected(self, values: Array, ages: Array) -> Array:
        """exp(H(maternal) - H(age)), (..., ages)."""
        ends = at_risk_until(np.append(0.0, ages), self.maternal)
        cumulative = self.hazard.cumulative(self._free(values), ends)
        return anp.exp(cumulative[..., :1] - cumulative[..., 1:])

    def susceptible(self, values: Array, ages: Array) -> Array:
        """S, (..., ages): never infected, or seronegative again."""
        if not self.seroreversion:
            return self.never_infected(values, ages)
        # Each step is solved exactly for its mean foi. Steps are shortest where curves bend most.
        ends = at_risk_until(ages, self.maternal)
        steps = (self.hazard.oldest - self.maternal) * np.linspace(0, 1, STEPS + 1) ** 2
        cuts = np.concatenate([self.maternal + steps, self.hazard.breaks, ends])
        grid = np.append(self.maternal, np.unique(at_risk_until(cuts, self.maternal)))
        cumulative = self.hazard.cumulative(self._free(values), grid)
        waned = values[..., -1:] * np.diff(grid)
        total = anp.maximum(cumulative[..., 1:] - cumulative[..., :-1] + waned, 1e-30)
        share = _chain(anp.exp(-total), -waned / total * anp.expm1(-total))
        return share[..., np.searchsorted(grid[1:], ends)]

    def mean_age_of_infection(self, values: Array) -> Array:
        """Mean age at first infection, (...,), of those infected before the oldest age."""
        oldest = self.hazard.oldest
        rule = self.age_rule(np.array([self.maternal]), np.array([oldest]))
        never = self.never_infected(values, np.append(rule.ages, oldest))
        mean, last = rule.mean(never[..., :-1])[..., 0], never[..., -1]
        return self.maternal + (oldest - self.maternal) * (mean - last) / (1 - last + 1e-300)
