"""The catalytic model with any hazard, declared for the engine."""

from collections.abc import Iterator, Sequence

import autograd.numpy as anp
import numpy as np

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits.catalytic.remarks import maternal_antibody
from analysis.fits.catalytic.settings import Settings
from analysis.fits.engine.model import Curve, Model, Values
from analysis.fits.engine.optimised import likelihood_optima, named
from analysis.fits.observed import Binomial
from analysis.fits.quantities import Quantity
from analysis.fits.result import FOI_BY_AGE
from analysis.inference.priors import JointPrior, LogNormal
from analysis.inputs.surveys import Prevalence
from analysis.models.catalytic import Catalytic
from analysis.models.hazards import HAZARDS

NEARLY_ALL = 0.95  # ever infected; with fewer, a mean age depends on where it is cut off
MEAN_AGE = "mean_age_of_infection", "Mean age of infection", "years"


class CatalyticModel(Model):
    """The free parameters are all positive, with wide log-normal priors."""

    def __init__(self, name: str, survey: Prevalence, settings: Settings) -> None:
        kind = HAZARDS[name]
        hazard = kind(float(survey.age_max.max()), tuple(settings.breaks) * kind.takes_breaks)
        self.curve = Catalytic(hazard, settings.maternal, settings.seroreversion)
        self.settings = settings
        priors = {key: LogNormal(t.size, t.log_sd) for key, t in self.curve.typical().items()}
        self.sera = Binomial(survey, settings.observation, robust=settings.method != "mcmc")
        super().__init__(name, {"serology": self.sera}, priors)
        self._require_support(survey)
        self._rule = self.curve.age_rule(survey.age_min, survey.age_max)

    def _require_support(self, survey: Prevalence) -> None:
        maternal, hazard = self.settings.maternal, self.curve.hazard
        if self.n_parameters > (groups := np.count_nonzero(survey.age_max > maternal)):
            raise CannotFitError(
                f"The {self.name} model has {self.n_parameters} parameters here, and the data have "
                f"only {groups} age group(s) to estimate them from. Choose a simpler model, or "
                "give finer ages."
            )
        for age in hazard.breaks:
            if not maternal < age < hazard.oldest:
                raise CannotFitError(
                    f"The {self.name} model has a break at {age:g} years, but the data cover risk "
                    f"only from {maternal:g} to {hazard.oldest:g}. Change --breaks."
                )

    def _vector(self, values: Values) -> Array:
        return anp.stack([values[name] for name in self.priors], axis=-1)

    def expected(self, values: Values) -> dict[str, Array]:
        susceptible = self.curve.susceptible(self._vector(values), self._rule.ages)
        return {"serology": self._rule.mean(susceptible)}

    def starts(self) -> Array:
        """The maximum of the likelihood."""
        best = np.maximum(likelihood_optima(self)[0].values, 1e-5)
        return JointPrior(self.priors).to_unbounded(named(self, best))

    def quantities(self, values: Values) -> dict[str, Array]:
        vector = self._vector(values)
        found = self.curve.coefficients(vector)
        if "foi" not in values:
            return found | {MEAN_AGE[0]: self.curve.mean_age_of_infection(vector)}
        found[MEAN_AGE[0]] = self.settings.maternal + 1 / values["foi"]
        if self.settings.seroreversion:
            return found
        r0 = self.settings.life_expectancy * values["foi"]
        return found | {"r0": r0, "herd_immunity_threshold": 1 - 1 / anp.maximum(r0, 1)}

    def describe(self, values: Values) -> Sequence[Quantity]:
        centre = np.median(self._vector(values), axis=0)
        coefficients = [self._coefficient(name) for name in self.curve.coefficients(centre)]
        if "foi" in values:
            return [*coefficients, *self._under_constant_foi(centre[0])]
        oldest = self.curve.hazard.oldest
        infected = 1 - self.curve.never_infected(centre, np.array([oldest]))[0]
        by_then = f"are infected by {oldest:g}, the oldest age seen."
        if infected < NEARLY_ALL:
            reason = f"Not given: only {infected:.1%} {by_then}"
            return [*coefficients, Quantity(*MEAN_AGE, note=reason, withheld=True)]
        return [*coefficients, Quantity(*MEAN_AGE, note=f"Among the {infected:.1%} who {by_then}")]

    def _coefficient(self, name: str) -> Quantity:
        stem, _, ages = name.removesuffix("]").partition("[")
        if stem == "foi":
            return Quantity(
                name, "Force of infection" + f" at ages {ages}" * bool(ages), "per year"
            )
        if stem == "seroreversion":
            return Quantity(name, "Loss of antibody", "per year")
        return Quantity(name, signed=name in self.curve.hazard.signed)

    def _under_constant_foi(self, foi: float) -> Iterator[Quantity]:
        life, maternal = self.settings.life_expectancy, self.settings.maternal
        escaping, withheld = np.exp(-life * foi), bool(life * foi <= 1)
        reason = (
            f"Not given: {escaping:.0%} would never be infected in a life of {life:g} years, "
            "and the formula needs nearly everyone to be."
        )
        rough = f"The formula takes everyone to be infected, but {escaping:.0%} never are."

        def quantity(
            name: str, label: str, unit: str, formula: str, share: bool = False
        ) -> Quantity:
            if withheld:
                return Quantity(name, label, unit, share, reason, withheld=True)
            caveat = rough if escaping > 1 - NEARLY_ALL else ""
            return Quantity(name, label, unit, share, formula, caveat, follows="foi")

        yield quantity(*MEAN_AGE, f"{maternal:g} + 1 / foi." if maternal else "1 / foi.")
        if not self.settings.seroreversion:
            formula = f"foi x a life expectancy of {life:g} years (--life-expectancy)."
            yield quantity("r0", "R0", "", formula)
            label = "Herd-immunity threshold"
            yield quantity("herd_immunity_threshold", label, "", "1 - 1 / R0.", share=True)

    def curves(self) -> Iterator[Curve]:
        curve, breaks = self.curve, np.array(self.curve.hazard.breaks)
        even = np.linspace(curve.maternal, curve.hazard.oldest, 101)
        ages = np.unique(np.concatenate([even, breaks, breaks - 1e-3]))
        later = ages[1:]  # a Weibull hazard may be infinite at birth
        yield Curve("foi", later, lambda at: curve.foi(self._vector(at), later), FOI_BY_AGE)
        yield Curve(
            "seroprevalence", ages, lambda at: 1 - curve.susceptible(self._vector(at), ages)
        )

    def remedy(self) -> str:
        if any(maternal_antibody(self.sera, self.settings.maternal)):
            return "First leave out the infants, with --maternal."
        simpler = ", or a simpler model," * (self.n_parameters > 1)
        return f"More people at ages where many are still negative{simpler} may help."
