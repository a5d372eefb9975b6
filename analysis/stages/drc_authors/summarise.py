"""Summarise the authors' posterior chains: what their figures show, and their choices of model."""

from pathlib import Path

from analysis.stages.evidence import write_evidence
from analysis.stages.files import (
    MISSING,
    RESOLVED,
    RESULTS,
    origin_of,
    params,
    write_csv,
    write_folder,
    write_json,
)
from analysis.studies.drc.authors import claims, files, provinces, simulation

FILES = RESOLVED / "drc_authors"


def fill(folder: Path) -> None:
    burn_in, criteria = params("drc_authors")["burn_in"], params("drc")["criteria"]
    chains, simulated = files.province_chains(FILES), files.simulation_chains(FILES)
    tables = {
        "estimates": provinces.estimates(chains, burn_in["figures"]),
        "curves": provinces.curves(chains, burn_in["figures"]),
        "bayes_factors": provinces.bayes_factors(chains, burn_in["bayes_factors"]),
        "diagnostics": provinces.diagnostics(chains, burn_in["figures"]),
        "simulation_quantiles": simulation.chain_quantiles(simulated, burn_in["simulation"]),
        "simulation_curves": simulation.chain_curves(simulated, burn_in["simulation"]),
    }
    checks = provinces.chain_checks(chains, burn_in["figures"])
    for name, rows in tables.items():
        write_csv(rows, folder / f"{name}.csv")
    write_json(claims.numbers(tables) | checks | {"burn_in": burn_in}, folder / "numbers.json")
    write_evidence(claims.evidence(tables, checks, criteria), folder)


def main() -> None:
    origin = MISSING if origin_of(FILES) == MISSING else files.ORIGIN
    write_folder(RESULTS / "drc_authors", origin, fill)


if __name__ == "__main__":
    main()
