"""One group's data, and which parameters they bear on."""

from dataclasses import dataclass, replace

from analysis.errors import CannotFitError
from analysis.fits.immunity import ROUNDING
from analysis.fits.rows import take
from analysis.inputs.surveys import Cases, Population, Prevalence
from analysis.models.observation import past_maternal

MATERNAL_AGE = 0.5  # years; younger infants may carry their mother's antibody

CONSTANT = ("foi_constant",)
WEIBULL = ("foi_height", "foi_shape", "foi_scale")
VACCINATION = ("vaccination_height", "vaccination_shape", "vaccination_scale")


@dataclass(frozen=True, eq=False)
class Streams:
    serology: Prevalence | None = None
    vaccination: Prevalence | None = None
    cases: Cases | None = None
    population: Population | None = None  # weighs the cases; not itself fitted


def without_infants(streams: Streams) -> tuple[Streams, int]:
    """Leave out the serology rows that start under 6 months, and count their sera."""
    sera = streams.serology
    if sera is None:
        return streams, 0
    kept = past_maternal(sera.age_min, sera.age_max, MATERNAL_AGE - ROUNDING)
    left_out = int(sera.tested[~kept].sum())
    return replace(streams, serology=take(sera, kept) if kept.any() else None), left_out


def usable(streams: Streams) -> Streams:
    """The data to fit. A table that was given and holds no information is an error."""
    kept, _ = without_infants(streams)
    if streams.serology is not None and (kept.serology is None or not kept.serology.tested.any()):
        raise CannotFitError(
            "No serology is left once the age groups that start under 6 months are left out, as "
            "they must be for maternal antibody. Give finer ages, or check their unit."
        )
    if kept.vaccination is not None and not kept.vaccination.tested.any():
        raise CannotFitError("The vaccination table counts nobody. Leave out --vaccination.")
    if kept.cases is not None and (len(kept.cases.cases) < 2 or not kept.cases.cases.any()):
        raise CannotFitError(
            "Cases inform the model only by how they are spread over ages, so at least one case "
            "and two age groups are needed. Give finer ages, or leave out --cases."
        )
    if kept.serology is None and kept.vaccination is None and kept.cases is None:
        raise CannotFitError("There is nothing to fit. Give --serology, --vaccination or --cases.")
    return kept


def models(streams: Streams, foi: str) -> tuple[str, ...]:
    """The models to fit. Vaccination records alone say nothing of infection."""
    if streams.serology is None and streams.cases is None:
        return ("vaccination",)
    return ("constant", "weibull") if foi == "select" else (foi,)


def parameter_names(streams: Streams, model: str, always_vaccine: bool = False) -> tuple[str, ...]:
    """The free parameters. Serology or cases alone cannot tell the vaccine from infection, so the
    vaccine is left out for them, unless ``always_vaccine``."""
    if model == "vaccination":
        return VACCINATION
    infection = CONSTANT + WEIBULL if model == "weibull" else CONSTANT
    alone = streams.vaccination is None and (streams.serology is None or streams.cases is None)
    if alone and not always_vaccine:
        return infection
    return ("vaccine_effectiveness", *infection, *VACCINATION)
