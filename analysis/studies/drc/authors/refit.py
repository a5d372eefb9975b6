"""Our own fits to the authors' four simulated surveys, in both forms of effectiveness."""

from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.inference.diagnostics import Limits, mean_ess
from analysis.inference.modes import climb
from analysis.inference.priors import JointPrior
from analysis.inference.sampling import sample
from analysis.inference.target import Target
from analysis.seeds import derive_seed
from analysis.studies.drc.authors import model
from analysis.studies.drc.authors.files import GAMMA, Survey, simulated_surveys
from analysis.studies.outputs import Outputs
from analysis.studies.parallel import on_all_cores

FORMS = ("hazard", "take")


def _mode(target: Target, start: Array) -> float:
    """Gamma where the posterior density of the parameters themselves is highest."""

    def log_prior(points: Array) -> Array:
        values = JointPrior(model.PRIORS).to_natural(points)
        return np.sum([prior.log_pdf(values[name]) for name, prior in model.PRIORS.items()], 0)

    natural = Target(target.log_likelihood, log_prior, target.draw_prior, target.quantities)
    return float(target.quantities(climb(natural, start)[0])[GAMMA])


def fit_survey(
    survey: Survey, subset: str, form: str, ess: int, seed: int
) -> tuple[dict[str, Any], dict[str, Array]]:
    """The posterior mode of gamma with the run's diagnostics, and the draws in months."""
    target, starts = model.posterior(survey, subset, form)
    run = sample(target, starts, seed, Limits(ess))
    gamma = run.draws[GAMMA]
    row = {
        "mode": _mode(target, run.points[0, -1]),
        "gamma_ess": min(run.ess[GAMMA], mean_ess(gamma)),
        "min_ess": min(run.ess.values()),
        "max_rhat": max(run.rhat.values()),
        "converged": run.converged,
    }
    return row, {name: x.ravel() for name, x in run.draws.items()}


def fit_surveys(folder: Path, ess: int, seed: int) -> Outputs:
    """A row for each fit, and the draws under the keys ``form/subset/gamma/parameter``."""
    surveys = simulated_surveys(folder)
    tasks = {
        (form, subset, gamma): partial(
            fit_survey, surveys[gamma], subset, form, ess, derive_seed(seed, form, subset, gamma)
        )
        for form, subset, gamma in product(FORMS, model.STREAMS, surveys)
    }
    rows = []
    draws: dict[str, Any] = {}
    for (form, subset, gamma), (row, values) in on_all_cores(tasks).items():
        rows.append({"model": model.MODEL, "form": form, "subset": subset, "gamma": gamma} | row)
        draws |= {f"{form}/{subset}/{gamma}/{name}": x for name, x in values.items()}
    return {"fits.csv": pd.DataFrame(rows), "draws.npz": draws}
