"""Joint results as the coverage models see them, with test error and the survey design applied."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import stdtrit

from analysis.arrays import Array
from analysis.fits import weighting
from analysis.fits.observed import ObservedTable
from analysis.inference.design import degrees_of_freedom
from analysis.inputs.surveys import Trivariate
from analysis.models.jets import Jet
from analysis.models.observation import Observation
from analysis.models.trivariate import POSITIVE


@dataclass(frozen=True, eq=False)
class JointResults(ObservedTable):
    """People in each of the eight states of three tests."""

    survey: Trivariate
    test: Observation = field(default_factory=Observation)

    def simulated(self, counts: Array) -> Self:
        """A simple random sample of the same cohorts, with these counts, (rows, 8)."""
        survey = replace(self.survey, counts=counts, design=None)
        return replace(self, survey=survey, test=replace(self.test, design_effect=1.0))

    @cached_property
    def design_effect(self) -> float:
        """The one that the user stated, times the mean of the three antigens' own."""
        design, stated = self.survey.design, self.test.design_effect
        if design is None:
            return stated
        ages = self.survey.survey_year - self.survey.birth_cohort + 0.5
        by_antigen = (design.counts @ np.column_stack([yes, ~yes]) for yes in POSITIVE.T)
        effects = [weighting.design_effect(replace(design, counts=x), ages) for x in by_antigen]
        return stated * float(np.mean(effects))

    @cached_property
    def counts(self) -> Array:
        """The effective counts, (rows, 8): weighted, and divided by the design effect."""
        counts, design = self.survey.counts, self.survey.design
        weighted = counts if design is None else weighting.row_counts(design, len(counts))
        return weighted / self.design_effect

    @property
    def effective_size(self) -> float:
        return float(self.survey.counts.sum() / self.design_effect)

    @property
    def whole_sizes(self) -> Array:
        """The effective people of each row, as whole numbers from which surveys are simulated."""
        return np.maximum(np.rint(self.counts.sum(axis=1)), 1).astype(np.int64)

    def testing_positive(self, seropositive: Jet) -> Jet:
        false, true = 1 - self.test.specificity, self.test.sensitivity
        return seropositive.affine(true - false, false)

    @cached_property
    def degrees(self) -> dict[int, int]:
        """The design's degrees of freedom within each birth cohort. Empty with no design."""
        if (design := self.survey.design) is None:
            return {}
        cohorts = self.survey.birth_cohort[design.row]
        return {
            cohort: degrees_of_freedom(design.cluster[cohorts == cohort], design.cluster_stratum)
            for cohort in np.unique(cohorts).tolist()
        }

    def robust_variances(self, influence: Array, cohorts: list[int | None]) -> Array:
        """The variances of some estimates under the survey's design, by the sandwich formula.

        ``influence``, (rows, 8, estimates), is how far one more effective count moves each. An
        estimate that belongs to one of the ``cohorts`` has only that cohort's degrees of freedom,
        and NaN if there are none.
        """
        design = self.survey.design
        assert design
        counts = weighting.record_counts(design) / self.design_effect
        scores = np.empty((len(counts), influence.shape[-1]))
        for row, own in enumerate(influence):
            scores[design.row == row] = counts[design.row == row] @ own
        variances = weighting.robust_covariance(design, scores).diagonal()
        whole = degrees_of_freedom(design.cluster, design.cluster_stratum)
        degrees = np.array([whole if x is None else self.degrees[x] or np.nan for x in cohorts])
        widening = (stdtrit(degrees, 0.975) / stdtrit(whole, 0.975)) ** 2
        return self.test.design_effect * widening * variances
