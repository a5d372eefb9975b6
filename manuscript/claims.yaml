# Every checkable number and conclusion of the four sources. The `ledger` stage compares each with
# results/<part>/evidence.json and computes the verdict.
#
#   id         The first word is the study. Keys of a nested `published` are appended with dots.
#   part       The folder of results/ that holds the evidence. Left out where nothing can be computed.
#   source     Where the claim is printed.
#   published  A number, quoted as printed; true or false for a conclusion; or a mapping of these.
#   tolerance  By default half a unit of the last printed digit. Else a number, or "0.1%" (at least
#              the default), with the reason in a comment.
#   basis      `simulation` where the source's claim is about its own simulated data.
#   note       What is claimed, where the id does not say.

# The exercise states no tolerance for its optimiser or its ODE solver, so its numbers are held to
# 0.1%, or to their printed precision where that is wider.
- id: catalytic.uk
  part: catalytic
  source: Exercise, question 1
  tolerance: "0.1%"
  published: {l2_at_guess: "0.4355", foi_above_guess: true}
- id: catalytic.uk
  part: catalytic
  source: Exercise, question 2
  tolerance: "0.1%"
  published: {foi: "0.1223", l2_error: "0.3295"}
- id: catalytic.uk
  part: catalytic
  source: Exercise, question 3
  published: {young_underestimated: true, old_overestimated: true}
  note: The constant rate underestimates seroprevalence below about 15 years, and overestimates it above.
- id: catalytic.uk.mean_age
  part: catalytic
  source: Exercise, question 4
  tolerance: "0.1%"
  published: "8.1771"
- id: catalytic.uk
  part: catalytic
  source: Exercise, question 5
  tolerance: "0.1%"
  published: {r0: "7.3375", threshold_percent: "86.3715"}
- id: catalytic.china
  part: catalytic
  source: Exercise, question 6
  tolerance: "0.1%"
  published:
    l2_at_guess: "0.7969"
    foi: "0.278864"
    l2_error: "0.2345"
    mean_age: "3.5860"
    r0: "16.7318"
    threshold_percent: "94.0234"
- id: catalytic.china.foi_above_uk
  part: catalytic
  source: Exercise, question 7
  published: true
- id: catalytic.uk.foi_maternal
  part: catalytic
  source: Exercise, question 9
  tolerance: "0.1%"
  published: "0.1305"
- id: catalytic.china.foi_maternal
  part: catalytic
  source: Exercise, question 9
  tolerance: "0.1%"
  published: "0.3113"
- id: catalytic.uk
  part: catalytic
  source: Exercise, question 10
  tolerance: 2.5  # "around 15", read as the nearest five years
  published: {foi_varies_with_age: true, age_of_change: "15"}
- id: catalytic.china
  part: catalytic
  source: Exercise, question 10
  tolerance: 2.5  # "around 15", read as the nearest five years
  published: {foi_varies_with_age: true, age_of_change: "15"}
- id: catalytic.uk
  part: catalytic
  source: Exercise, question 11
  tolerance: "0.1%"
  published: {foi_young: "0.1306", foi_old: "0.0448"}
- id: catalytic.china
  part: catalytic
  source: Exercise, question 11
  tolerance: "0.1%"
  published: {foi_young: "0.2761", foi_old: "0.0000"}
- id: catalytic.seir.transmission_rate_per_day
  part: catalytic
  source: Exercise, question 12
  tolerance: "0.1%"
  published: "1.858e-05"
- id: catalytic.seir
  part: catalytic
  source: Exercise, question 13
  tolerance: "0.1%"
  published: {r0: "13.0084", herd_immunity_threshold: "0.9231"}
- id: catalytic.hepatitis_a
  part: catalytic
  source: serosv's tests, after Hens et al. 2012
  tolerance: "0.1%"  # another optimiser
  published: {constant: {foi: "0.0505004", standard_error: "0.002457"}}
- id: catalytic.hepatitis_a
  part: catalytic
  source: serosv's tests, after Hens et al. 2012
  tolerance: "0.1%"  # another optimiser
  published:
    linear: {a1: "0.0442616", a2: "0.00018888"}
    quadratic: {a1: "0.053259", a2: "-5.065e-4", a3: "1.0187e-5"}
  note: Coefficients of the cumulative hazard, by power of age.
- id: catalytic.rubella.farrington
  part: catalytic
  source: serosv's tests, after Hens et al. 2012
  tolerance: "1%"  # another optimiser, on a likelihood with a long ridge
  published: {alpha: "0.07035", beta: "0.20244", gamma: "0.03666"}

# Gwiazda, Miasojedow and Rosińska. The printed formulas are checked against the paper's own model.
- id: poland.equations.toy_solution
  part: poland_equations
  source: Equation 18
  published: true
  note: The toy model's closed form solves equation 1.
- id: poland.equations.product
  part: poland_equations
  source: Section 4
  published: true
  note: The product over age groups solves equation 1.
- id: poland.equations.positive_share
  part: poland_equations
  source: Sections 2.1 and 4
  published: true
  note: The binomial probability is the seroprevalence, which rises with age.
- id: poland.equations.level_is_mean
  part: poland_equations
  source: Section 4
  published: true
  note: Each level is the force of infection averaged over time.
# Table 1 (data/raw/poland/table1.csv) rests on one simulated sample, which is not printed. So each
# claim is that the printed value lies within the central 95% of our own samples. By chance alone,
# one in twenty would not. Keys are cohorts a year.
- id: poland.table1
  part: poland_toy
  source: Table 1
  basis: simulation
  note: The printed value is a likely result of the stated simulation.
  published:
    wasserstein: {1: true, 2: true, 4: true, 8: true, 16: true, 32: true, 64: true}
    order: {2: true, 4: true, 8: true, 16: true, 32: true, 64: true}
    mean_difference: {1: true, 2: true, 4: true, 8: true, 16: true, 32: true, 64: true}
    sd_difference: {1: true, 2: true, 4: true, 8: true, 16: true, 32: true, 64: true}
- id: poland.toy.posterior
  part: poland_toy
  source: Theorem 1 and section 3.3
  basis: simulation
  published: true
  note: The posterior under cohorts converges at first order or better.
- id: poland.toy.renewal
  part: poland_toy
  source: Theorem 1 and equation 14
  basis: simulation
  published: true
  note: >
    Cohorts converge at first order under the renewal boundary too. Checked on the cell
    probabilities, with our own definition of equation 5.
- id: poland.toy.near_truth
  part: poland_toy
  source: Figure 1
  basis: simulation
  published: true
  note: The exact posterior gathers around the true frequency (within a standard deviation).
- id: poland.toy.one_cohort_biased
  part: poland_toy
  source: Figure 1 and section 5
  basis: simulation
  published: true
  note: >
    One cohort a year may bias the posterior mean severely (by over a standard deviation, within
    the central 95% of samples).
- id: poland.toy.sixteen_suffice
  part: poland_toy
  source: Figure 1
  basis: simulation
  published: true
  note: Sixteen cohorts give almost the exact posterior (within a tenth of a standard deviation).
- id: poland.toy.noise_dominates_finest
  part: poland_toy
  source: Section 3.3
  basis: simulation
  published: true
  note: With 64 cohorts, Monte Carlo error outweighs that of the cohorts.
- id: poland.toy.accepts_a_tenth
  part: poland_toy
  source: Section 3.3
  basis: simulation
  published: true
  note: >
    A step of 0.5 has about 10% of proposals accepted in all cases. Ours is the rate with the exact
    likelihood, which an estimate from 500 draws a person nearly equals.
- id: poland.varicella
  part: poland_varicella
  source: Section 4
  published:
    sera: "1244"
    fewest_in_a_year: "108"
    most_in_a_year: "500"
    fewest_in_a_cell: "1"
    most_in_a_cell: "45"
- id: poland.varicella.mixes
  part: poland_varicella
  source: Figure 3
  published: true
  note: Algorithm 2 mixes well on these sera.
- id: poland.varicella
  part: poland_varicella
  source: Section 4 and Figure 4
  published: {preschool_level: "0.11", preschool_highest: true, two_modes: true}
- id: poland.varicella
  part: poland_varicella
  source: Section 4 and Figure 4
  tolerance: "6%"  # the width of the kernel with which we find the modes
  published: {shorter_mode: "1.9", longer_mode: "5.9"}
  note: A mode of the cycle's length, in years.
- id: poland.varicella.outside_2004
  part: poland_varicella
  source: Figure 5
  published: "2"
  note: Ages whose prevalence in 2004 lies outside the 90% predictive interval.
- id: poland.varicella.stable_without_2004
  part: poland_varicella
  source: Section 4
  published: true
  note: Leaving out 2004 barely changes the estimates (no level by a standard deviation).
- id: poland.b19.outside_2004
  part: poland_b19
  source: Figure 5
  published: "2"
  note: The same prediction for another virus, which cannot check a count for varicella.
- id: poland.incidence.short_cycle
  part: poland_incidence
  source: Section 4 and Figure 2
  tolerance: 0.5  # printed as about 3 to 4 years
  published: "3.5"
- id: poland.incidence.long_cycle
  part: poland_incidence
  source: Section 4 and Figure 2
  tolerance: 5  # printed as approximately 30 years
  published: "30"

# DR Congo: what the draft says of its records. The criteria for its words are in params.yaml.
- id: drc.selection
  part: drc
  source: Sections II B and III B
  published:
    all:
      {bandundu: weibull, equateur: weibull, katanga: weibull, kinshasa: weibull,
       nord_kivu: weibull, orientale: weibull, sud_kivu: weibull, bas_congo: constant,
       kasai_occidental: constant, kasai_oriental: constant, maniema: constant}
    vaccination_cases:
      {bandundu: weibull, equateur: constant, katanga: weibull, kinshasa: weibull,
       nord_kivu: weibull, orientale: weibull, sud_kivu: weibull, bas_congo: constant,
       kasai_occidental: constant, kasai_oriental: constant, maniema: constant}
    serology_all_constant: true
  note: The force of infection that the data prefer.
- id: drc.immunity.lowered_by_serology
  part: drc
  source: Section III B, Figure 2
  published: true
  note: In most provinces, adding serology lowers the estimate of immunity (here, at ages 0.5 to 5).
- id: drc.immunity.raised_by_serology
  part: drc
  source: Section III B
  published: Maniema
  note: The provinces where adding serology raises the estimate of immunity.
- id: drc.immunity.most_lowered
  part: drc
  source: Figure 2
  published: Sud-Kivu
  note: The province where adding serology lowers the estimate of immunity most.
- id: drc.gamma.lowest
  part: drc
  source: Section III B, Figure 3
  published: Sud-Kivu
  note: The province with the lowest vaccine effectiveness.
- id: drc.gamma.prior_without_serology
  part: drc
  source: Section III B
  published: true
  note: Without serology, vaccine effectiveness stays at its prior (here, in most provinces).
- id: drc.vaccination.peak_not_near_one_year
  part: drc
  source: Section III B, Figure 3
  published: Bas-Congo
  note: The provinces whose vaccination hazard does not peak near one year of age.
- id: drc.risk.raised_by_cases
  part: drc
  source: Section III B, Figure 4
  published: true
  note: Cases and vaccination records give a drastically higher risk than serology in many provinces.
- id: drc.risk.ranking_changed_by_cases
  part: drc
  source: Figure 4
  published: true
  note: They also change the ranking of provinces by risk dramatically.
- id: drc.risk.unchanged_by_serology
  part: drc
  source: Section III B, Figure 4
  published: true
  note: Adding serology to cases and vaccination records changes risk little.
- id: drc.foi.positive_in_adults
  source: Section III B
  published: true
  note: >
    Every province has a force of infection above zero at higher ages. Both models have a positive
    constant term, so no fit could show otherwise.

# DR Congo: what the draft's own text settles.
- id: drc.draft.nested_at_scale_one
  part: drc_draft
  source: Section II B
  published: true
  note: The Weibull model becomes the constant one where its scale, alpha, is 1.
- id: drc.draft.equation_3
  part: drc_draft
  source: Equation 3
  published: true
  note: The Weibull rate integrates to (shape / scale) height (1 - exp(-(age / scale)^shape)).
- id: drc.draft.prior_peak
  part: drc_draft
  source: Section III B
  published: "0.85"
  tolerance: 0.025 # "around 0.85": read as rounded to the nearest 0.05
  note: Where the prior of vaccine effectiveness peaks.
- id: drc.draft.constant_provinces
  part: drc_draft
  source: Section II B
  published: "3"
  note: The number of provinces with a constant force of infection, against the draft's own list.
- id: drc.draft.serology_is_igm
  source: Section II A
  published: true
  note: >
    The sera were tested for IgM. That marks recent infection and not immunity, so IgG must be
    meant; the records are not public.

# DR Congo: the draft's simulation study, against ours.
- id: drc.simulation.biased_low
  part: drc_simulation
  source: Section III A, Figure 1
  published: true
  basis: simulation
  note: Vaccine effectiveness is biased low at each of the four true values.
- id: drc.simulation.bias_from_weibull
  part: drc_simulation
  source: Section III A, Figure 1
  published: true
  basis: simulation
  note: The misfit of the Weibull curves explains the bias (here, at least half of it).
- id: drc.simulation.means_in_order
  part: drc_simulation
  source: Section III A
  published: true
  basis: simulation
  note: The order of the four values is recovered, on average over replicates.
- id: drc.simulation.one_survey_in_order
  part: drc_simulation
  source: Sections III A and III B
  published: true
  basis: simulation
  note: One survey of each place recovers their order (here, more often than not).
- id: drc.simulation.lowest_found
  part: drc_simulation
  source: Section III A
  published: true
  basis: simulation
  note: One survey of each place finds the lowest effectiveness (here, more often than not).
- id: drc.simulation.foi_bimodal
  part: drc_simulation
  source: Section III A
  published: true
  basis: simulation
  note: The simulated force of infection has two peaks.
- id: drc.simulation.vaccination_peak_too_high
  part: drc_simulation
  source: Figure 1
  published: true
  basis: simulation
  note: The fitted vaccination hazard peaks above the simulated one.
- id: drc.simulation.data_fit_well
  part: drc_simulation
  source: Section III A, Figure 1
  published: true
  basis: simulation
  note: The model still fits the simulated serology, vaccination and cases well.
- id: drc.simulation.without_serology
  part: drc_simulation
  source: Section III A, Figure 1
  published: {high_repeat_prior: true, low_biased_low: true, low_in_order: true}
  basis: simulation
  note: >
    Without serology, the two higher values only repeat the prior, and the two lower ones are biased
    low but rightly ranked. Tested, as in the draft, on one survey for each value.
