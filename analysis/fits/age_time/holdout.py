"""Predict a survey year that was held out of the fit."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.fits.age_time.model import AgeTimeModel
from analysis.fits.age_time.rows import Rows
from analysis.fits.engine.comparison import Comparison
from analysis.fits.engine.fit import predict
from analysis.fits.engine.sampled import CURVE_DRAWS, Sampled
from analysis.fits.observed import Binomial
from analysis.fits.predictive import interval
from analysis.fits.result import Fit
from analysis.seeds import derive_seed

HOLDOUT_LEVEL = 0.9
REPLICATED_COUNTS = 1_000_000


def holdout_rows(model: str, sera: Binomial, held: Array, rng: np.random.Generator) -> pd.DataFrame:
    """The held-out rows with 90% intervals, and whether each lies outside the predictive one.

    ``held`` holds draws of each row's P(positive result), (draws, rows). ``tail_probability`` is
    the chance of a count as far out as the one seen, on its own side.
    """
    survey, tested = sera.survey, sera.survey.tested
    seen = np.round(sera.observed_share * tested, 6)
    # Several surveys for each draw, so that a row near an end of its interval rarely changes side.
    repeats = max(REPLICATED_COUNTS // held.size, 1)
    new = sera.replicate(np.tile(held, (repeats, 1)), rng)
    (lower, upper), (least, most) = interval(held, HOLDOUT_LEVEL), interval(new, HOLDOUT_LEVEL)
    return pd.DataFrame(
        {
            "model": model,
            "survey_year": survey.survey_year,
            "age_min": survey.age_min,
            "age_max": survey.age_max,
            "n": tested,
            "observed": sera.observed_share,
            "fitted": held.mean(axis=0),
            "lower_90": lower,
            "upper_90": upper,
            "predicted_lower_90": least / tested,
            "predicted_upper_90": most / tested,
            "outside": (seen < least) | (seen > most),
            "tail_probability": np.minimum((new <= seen).mean(axis=0), (new >= seen).mean(axis=0)),
        }
    )


def with_holdout(fit: Fit, comparison: Comparison[Sampled], rows: Rows, seed: int) -> Fit:
    """Add the ``held_out`` column, and each model's prediction of any year that was held out."""
    fitted, tables = [fit.fitted.assign(held_out=False)], []
    if not rows.held_out.any():
        return replace(fit, fitted=fitted[0])
    notes, warnings, year = list(fit.notes), list(fit.warnings), rows.years[rows.held_out][0]
    for name, each in comparison.solutions.items():
        assert isinstance(each.model, AgeTimeModel)
        model, own_seed = each.model.on(rows.held_out), derive_seed(seed, name, "holdout")
        prediction = predict(each, model, "serology", own_seed)
        fitted.append(prediction.rows(name, "serology").assign(held_out=True))
        warnings += prediction.warnings(name, "held-out") if name == fit.selected else ()
        shares = model.sera.share(model.expected(each.values(CURVE_DRAWS))["serology"])
        tables.append(
            held := holdout_rows(name, model.sera, shares, np.random.default_rng(own_seed))
        )
        notes.append(
            f"{year:.0f} was held out. Of its {len(held)} rows, {held['outside'].sum()} fell "
            f"outside the {name} model's 90% predictive interval."
        )
    by_model = pd.concat(fitted).groupby("model", sort=False)
    return replace(
        fit,
        fitted=pd.concat(
            [own.sort_values("survey_year", kind="stable") for _, own in by_model],
            ignore_index=True,
        ),
        tables={**fit.tables, "holdout": pd.concat(tables, ignore_index=True)},
        notes=tuple(notes),
        warnings=tuple(warnings),
    )
