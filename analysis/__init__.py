"""Fit serological surveys. The names in ``__all__`` are the whole public interface."""

from importlib import import_module
from typing import Any

from analysis.errors import InputError
from analysis.version import __version__

__all__ = [
    "InputError",
    "Result",
    "__version__",
    "fit_age_time",
    "fit_catalytic",
    "fit_cohorts",
    "fit_competing",
    "fit_coverage",
    "fit_history",
    "fit_prevalence",
    "fit_seir",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `serofit --help` does not wait for pandas and SciPy.
    if name in __all__:
        return getattr(import_module("analysis.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
