"""The synthetic Congolese provinces, as data and as the files of a command."""

from pathlib import Path

import numpy as np

from analysis.fits.competing.settings import Settings
from analysis.fits.competing.simulate import simulate, survey_design
from analysis.fits.competing.streams import Streams
from analysis.seeds import derive_seed
from analysis.stages.files import params
from analysis.studies.drc.provinces.stand_in import draw_tables, generating_values

PROVINCE = "Bandundu"  # the first of the stand-in
SETTINGS = Settings(effectiveness="hazard")


def truth(province: str = PROVINCE) -> dict[str, float]:
    return generating_values(params("drc")["stand_in"]["provinces"][province])


def stand_in(province: str = PROVINCE) -> Streams:
    config = params("drc")["stand_in"]
    rng = np.random.default_rng(derive_seed(config["seed"], province))
    return simulate(truth(province), survey_design(**config["sizes"]), SETTINGS, rng)


def command(folder: Path) -> list[str]:
    """Write the tables of PROVINCE, and give the arguments that fit its Weibull model."""
    arguments = ["competing", "--foi", "weibull", "--effectiveness", "hazard", "--quiet"]
    for name, rows in draw_tables(params("drc")["stand_in"]).items():
        own = rows[rows["province"] == PROVINCE].drop(columns="province")
        own.to_csv(folder / f"{name}.csv", index=False)
        arguments += [f"--{name}", str(folder / f"{name}.csv")]
    return arguments
