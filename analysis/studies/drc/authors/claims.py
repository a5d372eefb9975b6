"""What the authors' chains say to the draft's claims on the provinces, and the quoted numbers."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.studies.drc import findings
from analysis.studies.drc.authors import configuration, files, provinces, selection, simulation
from analysis.studies.drc.authors.files import GAMMA, NAMES
from analysis.studies.drc.findings import Criteria, Tables
from analysis.studies.evidence import Evidence
from analysis.studies.outputs import Outputs, as_csv

SCOPE = "From the authors' chains: this checks what follows their sampling, and not their fit."
FIRMNESS = {
    "constant": "Both exceed 1 by over two Monte Carlo errors.",
    "weibull": "No draw comes near a height of zero.",
    "unsettled": "The chain cannot settle the choice.",
}


def _choice(row: Any) -> Evidence:
    def said(name: str) -> str:
        return f"{row[name]:.1f} ± {row[name + '_error']:.1f}"

    return Evidence(
        row["selected"],
        f"The Savage-Dickey ratio for the constant model is {said('ratio')} from a narrow bin of "
        f"the switch, and {said('ratio_height')} from the height of the Weibull term, whose least "
        f"draw is {row['least_height']:.2f}. {FIRMNESS[row['supported']]}",
    )


def evidence(tables: Tables, checks: Mapping[str, Any], criteria: Criteria) -> dict[str, Evidence]:
    rows = tables["estimates"]
    named = {
        "rankings": rows.replace(
            {"province": NAMES, "quantity": {"risk_as_plotted": findings.SLIP}}
        ),
        "curves": tables["curves"].replace({"province": NAMES}),
    }
    found = {name: test(named, criteria) for name, (_, test) in findings.ON_ESTIMATES.items()}
    repeats = rows.query(f"subset == 'vaccination_cases' and quantity == '{GAMMA}'")
    most, means = findings.in_most(repeats["repeats_prior"]), repeats["estimate"]
    found["gamma.prior_without_serology"] = replace(
        most, note=f"{most.note} The means run from {means.min():.2f} to {means.max():.2f}."
    )
    large = checks["serology_large_term"]
    found["selection.serology_all_constant"] = Evidence(
        None,
        "In the chains from serology alone the switch stays within "
        f"{checks['serology_switch_from_uniform']:.2f} of the distribution function of its "
        f"uniform prior. Draws whose Weibull term would infect over {large['share']:.0%} by age "
        f"{large['age']} have a mean log-likelihood within {large['largest_gap']:.2f} of the "
        "others'. So that term appears to be off, and the chains say nothing of the choice.",
    )
    for row in tables["bayes_factors"].to_dict("records"):
        found[f"selection.{row['subset']}.{row['province']}"] = _choice(row)
    return {
        f"drc.{name}": replace(item, note=f"{item.note} {SCOPE}".strip())
        for name, item in found.items()
    }


def _change_of_risk(estimates: pd.DataFrame, quantity: str) -> dict[str, Any]:
    """Risk from vaccination and cases against risk from serology alone, over the provinces."""
    rows = estimates[estimates["quantity"] == quantity].set_index(["subset", "province"])
    before, after = rows.loc["serology"], rows.loc["vaccination_cases"]
    ratios = after["estimate"] / before["estimate"]
    errors = np.hypot(*(part["estimate_error"] / part["estimate"] for part in (before, after)))
    noise = np.random.default_rng(0).normal(0, errors, (4000, len(ratios)))
    return {
        "median": ratios.median(),
        "median_error": np.median(ratios.to_numpy() * np.exp(noise), axis=1).std(),
        "falls": int((ratios < 1).sum()),
        "rises": [NAMES[key] for key in ratios.index[ratios > 1]],
        "within_error": [NAMES[key] for key in ratios.index[np.abs(np.log(ratios)) < 2 * errors]],
        "rank_correlation": before["estimate"].corr(after["estimate"], method="spearman"),
    }


def numbers(tables: Tables) -> dict[str, Any]:
    estimates, factors = tables["estimates"], tables["bayes_factors"]
    change = {name: _change_of_risk(estimates, name) for name in ("risk", "risk_as_plotted")}
    return {
        "headline": {
            "risk_ratio_as_plotted": change["risk_as_plotted"]["median"],
            "risk_ratio_corrected": change["risk"]["median"],
            "provinces_where_risk_falls": change["risk"]["falls"],
            "model_choices_reproduced": int((factors["selected"] == factors["drafted"]).sum()),
        },
        "names": NAMES,
        "risk_ratio": change,
        "windows": {
            "narrow_bin": selection.NARROW_BIN,
            "wide_bin": selection.WIDE_BIN,
            "height": selection.HEIGHT_WINDOW,
        },
    }


def summarise(folder: Path, burn_in: Mapping[str, int], criteria: Criteria) -> Outputs:
    """Every table, quoted number and piece of evidence from the chains in ``folder``."""
    chains, simulated = files.province_chains(folder), files.simulation_chains(folder)
    tables = {
        "estimates": provinces.estimates(chains, burn_in["figures"]),
        "curves": provinces.curves(chains, burn_in["figures"]),
        "bayes_factors": provinces.bayes_factors(chains, burn_in["bayes_factors"]),
        "diagnostics": provinces.diagnostics(chains, burn_in["figures"]),
        "simulation_quantiles": simulation.chain_quantiles(simulated, burn_in["simulation"]),
        "simulation_curves": simulation.chain_curves(simulated, burn_in["simulation"]),
    }
    checks = configuration.chain_checks(chains, burn_in["figures"])
    return as_csv(tables) | {
        "numbers.json": numbers(tables) | checks | {"burn_in": burn_in, "criteria": criteria},
        "evidence.json": evidence(tables, checks, criteria),
    }
