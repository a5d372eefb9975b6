"""The paper's own sampler on a whole set of sera, and how near it comes to quadrature."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.inputs.surveys import Prevalence
from analysis.studies.outputs import Outputs
from analysis.studies.poland.agreement import agreement, moments, sample_two_ways
from analysis.studies.poland.sources import settings_of

TRACE_POINTS = 500  # kept of each replica


def run(survey: Prevalence, config: Any, plan: Any, seed: int) -> Outputs:
    """``config`` is the ``fit`` section of the parameters, and ``plan`` sizes Algorithm 2."""
    settings = settings_of(config | {"sampler": "quadrature"})
    posteriors = sample_two_ways(survey, settings, plan, seed)
    draws = posteriors["tempering"].draws
    replicas, length = draws["baseline"].shape
    steps = np.linspace(0, length - 1, min(TRACE_POINTS, length)).astype(int)
    traces = {name: values[:, steps].ravel() for name, values in draws.items()}
    return {
        "means.csv": moments(posteriors),
        "traces.csv": pd.DataFrame({"replica": np.arange(replicas).repeat(len(steps)), **traces}),
        "settings.json": plan,
    }


def summarise(saved: Outputs) -> Outputs:
    means = saved["means.csv"]
    numbers = {"settings": saved["settings.json"], "parameters": means["parameter"].nunique()}
    return {"agreement.csv": means, "numbers.json": numbers | agreement(means)["tempering"]}
