"""Surveys of people who are followed in small steps, with no use of the model's closed form."""

import numpy as np
import pandas as pd

STEP = 0.05  # years


def survey(
    foi,
    years=(2020,),
    people=3000,
    oldest=50,
    seed=0,
    outbreaks=(),
    seroreversion=0.0,
    maternal=0.0,
):
    """Counts by completed age, given ``foi(time, age)`` and outbreaks as (date, attack rate)."""
    rng = np.random.default_rng(seed)
    year = np.repeat(years, people)
    age = rng.uniform(1, oldest, len(year))
    born, negative = year + 0.5 - age, np.ones(len(year))
    for time in np.arange(min(years) - oldest + STEP / 2, max(years) + 0.5, STEP):
        hazard = STEP * foi(time, time - born)
        hazard -= sum(np.log1p(-share) for date, share in outbreaks if 0 <= date - time < STEP)
        after = negative * np.exp(-hazard) + (1 - negative) * -np.expm1(-STEP * seroreversion)
        negative = np.where((time > born + maternal) & (time < year + 0.5), after, negative)
    positive = rng.random(len(year)) > negative
    each = pd.DataFrame({"survey_year": year, "age": age.astype(int), "positive": positive})
    cells = each.groupby(["survey_year", "age"])["positive"]
    return cells.agg(n_seropositive="sum", n_sample="size").reset_index()


def constant(rate):
    return lambda time, age: rate


def change(before, date, after):
    return lambda time, age: before if time < date else after


def rise_and_collapse(time, age=None):
    """A slow rise to 0.08 in 2005, then a fast fall. It differs from its mirror image in time."""
    return np.exp(np.interp(time, [1970, 2005, 2010], np.log([0.008, 0.08, 0.004])))


def estimates(result, model):
    rows = result.estimates
    return rows[rows["model"] == model].set_index("parameter")


def selected(result):
    return result.models.query("selected")["model"].item()
