"""What can be checked from the draft's text alone: its priors, its formulas and its counts."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

from analysis.fits.competing.priors import BOUNDED, WIDE
from analysis.models import competing
from analysis.studies.evidence import Evidence

MONTHS = np.arange(1.0, 121)
# Any values serve to refute an identity. These are per month, as in the draft.
EXAMPLE = {"foi_constant": 0.006, "foi_height": 1.0, "foi_shape": 2.0, "foi_scale": 40.0}


def _nesting() -> Evidence:
    def excess(**changed: float) -> float:
        hazard = competing.cumulative_foi(EXAMPLE | changed, MONTHS)
        return float(np.abs(hazard - EXAMPLE["foi_constant"] * MONTHS).max())

    as_printed, at_zero = excess(), excess(foi_height=0)
    nests = bool(np.isclose(at_zero, 0))
    return Evidence(
        bool(np.isclose([as_printed, excess(foi_scale=1)], 0).any()),
        f"With height 1, the cumulative hazards are {as_printed:.2f} apart at a switch of 1, "
        f"{excess(foi_scale=1):.2f} apart at a scale of 1, and {at_zero:g} apart at a switch of 0.",
        "alpha may mean the switch that the authors' chains hold, and 0 is meant for 1",
        nests,
        nests,
    )


def _equation_3() -> Evidence:
    shape, scale, age = EXAMPLE["foi_shape"], EXAMPLE["foi_scale"], MONTHS[-1]
    term = EXAMPLE | {"foi_constant": 0.0}
    printed = shape / scale * competing.cumulative_foi(term, MONTHS)[-1]
    normalised = quad(lambda a: competing.foi(term, np.array([a]))[0], 0, age)[0]
    bare = normalised * scale / shape
    return Evidence(
        bool(np.isclose(printed, [normalised, bare]).any()),
        f"With height 1, shape {shape:g} and scale {scale:g} the formula gives {printed:.3g} at "
        f"age {age:g}. Integration gives {normalised:.3g} for the Weibull density, and "
        f"{bare:.3g} without its factor shape / scale.",
    )


def evidence(printed: Mapping[str, Any], peak: float) -> dict[str, Evidence]:
    named, earlier = printed["constant_provinces"], printed["constant_provinces_earlier"]
    return {
        "drc.draft.nested_at_scale_one": _nesting(),
        "drc.draft.equation_3": _equation_3(),
        "drc.draft.prior_peak": Evidence(peak, "The mode of the prior of Table I."),
        "drc.draft.constant_provinces": Evidence(
            len(named),
            f"It names {', '.join(named)}. The earlier draft names {', '.join(earlier)}.",
        ),
    }


def prior_peak() -> float:
    """The mode of Table I's prior of vaccine effectiveness."""
    prior = WIDE["vaccine_effectiveness"]
    return minimize_scalar(lambda x: -prior.log_pdf(np.array([x]))[0], bounds=(0, 1)).x


def priors() -> pd.DataFrame:
    return pd.DataFrame(
        {"parameter": name, "wide": WIDE[name].describe(), "bounded": BOUNDED[name].describe()}
        for name in WIDE
    )
