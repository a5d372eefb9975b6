"""The fits made for each province, and the streams that each uses."""

FLAT_PRIOR = "all_flat_prior"
SUBSETS = {
    "all": ("serology", "vaccination", "cases"),
    "vaccination_cases": ("vaccination", "cases"),
    "serology_cases": ("serology", "cases"),
    "serology": ("serology",),
}
RUNS = SUBSETS | {FLAT_PRIOR: SUBSETS["all"]}
