"""Sample the cohort model, for one group or for all together, and tabulate each group."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.arrays import Array
from analysis.errors import CannotFitError
from analysis.fits import immunity
from analysis.fits.cohorts import plans, remarks, tables
from analysis.fits.cohorts.outlook import Outlook, carried_on
from analysis.fits.cohorts.places import Place
from analysis.fits.cohorts.posterior import Coordinates, coordinates_of, data_of, padded
from analysis.fits.cohorts.settings import Settings
from analysis.fits.engine.solution import PREDICTIVE_DRAWS
from analysis.fits.groups import Fits
from analysis.fits.posterior import (
    convergence_warnings,
    estimate_rows,
    keyed_draws,
    with_prior_caveat,
)
from analysis.fits.predictive import posterior_band
from analysis.fits.quantities import Quantity
from analysis.fits.result import (
    BIRTH_YEARS,
    ESTIMATES,
    MODELS,
    PLANS,
    SURVEY_BANDS,
    TIMELINE,
    Chart,
    Fit,
    table,
)
from analysis.inference.diagnostics import Limits
from analysis.inference.nuts import Density, Tuning, sample_nuts
from analysis.inference.prior_influence import repeats_prior
from analysis.inference.target import Posterior
from analysis.seeds import derive_seed

MODEL = "cohorts"
ACCEPTANCE = 0.95
CHARTS = {"foi": Chart("Force of infection by year", "Rate per year", x="survey_year")}
SHARED = (
    Quantity("vaccine_effectiveness", "Share of doses that give antibody", share=True),
    Quantity("waning", "Loss of vaccine antibody", "per year"),
    Quantity(
        "campaign_reach",
        "Reach of campaigns among the never vaccinated",
        share=True,
        note="As a share of their reach among other children.",
    ),
    Quantity("routine_shift", note="Added to the logit of first-dose coverage.", signed=True),
    Quantity("foi", unit="per year", note="The level about which the yearly rate varies."),
    Quantity("walk_sd", note="Of the yearly change in the log force of infection."),
    Quantity("cohort_sd", note="Of the deviations by birth year, on the logit of immunity."),
    Quantity("group_sd", note="Of the effects of groups, on the logit of immunity."),
)
OWN = (
    Quantity(immunity.OVERALL, "Susceptible", share=True, note="Over all the age bands."),
    Quantity("infected_share", "Infected, of the people tested", share=True),
    Quantity("group_effect", note="Added to the logit of immunity.", signed=True),
)


def _outlooks(
    places: list[Place], space: Coordinates, lived: Array, seed: int, points: Array
) -> list[Outlook]:
    values, years = carried_on(space.unpack(points, lived)[0], places, seed)
    return [Outlook.of(place, values, years, index) for index, place in enumerate(places)]


def _quantities(
    places: list[Place], space: Coordinates, lived: Array, seed: int, points: Array
) -> dict[str, Array]:
    """What must converge. A group's own quantities are named by its index, as in 3/group_effect."""
    values, bands = space.unpack(points, lived)[0], places[0].settings.age_bands
    found = {name: values.named[name] for name, _ in space.priors}
    for index, outlook in enumerate(_outlooks(places, space, lived, seed, points)):
        own = {immunity.OVERALL: outlook.band(bands[0], bands[-1])[0]}
        own["infected_share"] = outlook.infected()
        if space.groups:  # its bands are then made of this and of what all groups share
            own["group_effect"] = values.groups[:, index]
        elif len(bands) > 2:
            for low, high in pairwise(bands):
                own[f"{immunity.OVERALL}[{low:g}-{high:g}]"] = outlook.band(low, high)[0]
        found |= {f"{index}/{name}": draws for name, draws in own.items()}
    return found


def _of_group(posterior: Posterior, index: int) -> Posterior:
    """The quantities of one group and the shared ones, under their own names."""
    own = {
        x: x.rpartition("/")[2]
        for x in posterior.draws
        if "/" not in x or x.startswith(f"{index}/")
    }
    return replace(
        posterior,
        draws={name: posterior.draws[key] for key, name in own.items()},
        rhat={name: posterior.rhat[key] for key, name in own.items()},
        ess={name: posterior.ess[key] for key, name in own.items()},
    )


def _worst_of_groups(posterior: Posterior) -> Posterior:
    """Each quantity's highest R-hat and lowest ESS over the groups, under its own name."""

    def last_kept(values: dict[str, float], descending: bool) -> dict[str, float]:
        ordered = sorted(values.items(), key=lambda item: item[1], reverse=descending)
        return {key.rpartition("/")[2]: value for key, value in ordered}

    return replace(
        posterior, rhat=last_kept(posterior.rhat, False), ess=last_kept(posterior.ess, True)
    )


def _described(posterior: Posterior, space: Coordinates, place: Place) -> list[Quantity]:
    """The quantities, with a caveat on those that the priors decide."""
    priors, draws = dict(space.priors), {name: x.ravel() for name, x in posterior.draws.items()}
    # Only the named priors are weighed: the many standard normals would add noise and no choice.
    log_prior = sum(
        (x.log_density(x.to_unbounded(draws[name])) for name, x in priors.items()), np.zeros(())
    )
    repeated = [name for name, prior in priors.items() if repeats_prior(draws[name], prior)]
    idle = () if place.calendar.campaigns or place.plans else ("campaign_reach",)
    reported = (each for each in (*OWN, *SHARED) if each.name in draws)
    labelled = (replace(x, label="") if x.name in idle else x for x in reported)
    return [with_prior_caveat(each, draws, log_prior, repeated) for each in labelled]


def _tabulate(outlook: Outlook, posterior: Posterior, space: Coordinates, seed: int) -> Fit:
    place, rng = outlook.place, np.random.default_rng(seed)
    expected = outlook.of_sera()
    shares = place.sera.share(expected)
    some = shares[:: max(len(shares) // PREDICTIVE_DRAWS, 1)]
    prediction = place.sera.predict(some, rng, posterior_band(shares))
    bands, checks = tables.immunity(outlook, expected, rng)
    bands.insert(0, "model", MODEL)
    own = {
        immunity.TABLE: bands,
        BIRTH_YEARS: tables.birth_years(outlook),
        SURVEY_BANDS: tables.survey_bands(place, expected, rng),
        TIMELINE: tables.timeline(place),
    }
    draws = keyed_draws(MODEL, posterior)
    if place.plans:
        own[PLANS], yields = plans.compare(outlook)
        shape = posterior.points.shape[:2]
        draws |= {f"{MODEL}/{plans.key(name)}": x.reshape(shape) for name, x in yields.items()}
    quantities = _described(posterior, space, place)
    estimates = estimate_rows(MODEL, posterior, quantities)
    for name, value in place.settings.fix.items():
        estimates.append({"model": MODEL, "parameter": name, "estimate": value, "note": "Fixed."})
    model = {"model": MODEL, "n_parameters": posterior.points.shape[-1], "selected": True}
    model |= {"converged": posterior.converged, "predictive_p": prediction.p_value}
    return Fit(
        estimates=table(estimates, ESTIMATES),
        models=table([model | {"divergences": posterior.divergences}], MODELS),
        fitted=prediction.rows(MODEL, "serology"),
        curves=tables.curves(outlook, MODEL),
        tables=own,
        draws=draws,
        notes=(*remarks.notes(place, own, pooled=space.groups), *place.sera.notes("serology")),
        warnings=(
            *prediction.warnings(MODEL, "serology"),
            *remarks.warnings(place, own, pooled=space.groups),
        ),
        answer=tuple(remarks.answer(own)),
        quantities={MODEL: quantities},
        charts={} if space.groups else CHARTS,  # pooled groups would each repeat one curve
        susceptible_share=posterior.draws[immunity.OVERALL],
        band_checks=checks,
        pooled=bool(space.groups),
    )


def _fit_together(named: Mapping[str, Place], seed: int, threads: int) -> dict[str, Fit]:
    places = list(named.values())
    space, data, settings = coordinates_of(places), data_of(places), places[0].settings
    shared = places, space, data.lived, seed
    density = Density(
        space, padded(data) if settings.no_pooling else data, partial(_quantities, *shared)
    )
    starts = space.starts(np.random.default_rng(derive_seed(seed, "starts")))
    tuning = Tuning(acceptance=ACCEPTANCE, threads=threads)
    posterior = sample_nuts(density, starts, seed, Limits(settings.ess), tuning)
    unsettled = convergence_warnings(MODEL, _worst_of_groups(posterior))
    outlooks = _outlooks(*shared, posterior.points.reshape(-1, starts.shape[1]))
    fits = {}
    for index, (name, outlook) in enumerate(zip(named, outlooks, strict=True)):
        found = _tabulate(outlook, _of_group(posterior, index), space, derive_seed(seed, name))
        fits[name] = replace(found, warnings=(*unsettled, *found.warnings))
    return fits


def fit(place: Place, settings: Settings, seed: int, threads: int = 1) -> Fit:
    """Fit one group on its own. ``threads`` chains run at once, which changes no number."""
    return _fit_together({"": replace(place, settings=settings)}, seed, threads)[""]


def fit_pooled(places: Mapping[str, Place], seed: int, threads: int = 1) -> Fits:
    """Fit all groups as one. A group whose sera cannot be used is left out, with the reason."""
    failed = {}
    for name, place in places.items():
        try:
            place.sera.counts  # noqa: B018
        except CannotFitError as error:
            failed[name] = str(error)
    usable = {name: place for name, place in places.items() if name not in failed}
    if not usable:
        raise CannotFitError(next(iter(failed.values())))
    with threadpool_limits(1):  # the order of a threaded sum would change the numbers
        return Fits(_fit_together(usable, seed, threads), failed)
