# Every checkable number and conclusion of the four sources. The `ledger` stage compares each with
# results/<part>/evidence.json and computes the verdict.
#
#   id         The first word is the study. Keys of a nested `published` are appended with dots.
#   part       The folder of results/ that holds the evidence. Left out where nothing can be computed.
#   restricted_part  The folder that replaces `part` when it rests on restricted records.
#   source     Where the claim is printed.
#   published  A number, quoted as printed; true or false for a conclusion; or a mapping of these.
#   tolerance  By default half a unit of the last printed digit. Else a number, or "0.1%" (at least
#              the default), with the reason in a comment.
#   basis      `simulation` where the source's claim is about its own simulated data. Our own
#              simulation then makes it `consistent` or `inconsistent`.
#   kind       `number` or `conclusion`. By default a quoted number is a number, and true, false or a
#              word is a conclusion.
#   family     The printed table, fit or statement that the claim belongs to. By default the entry's id.
#   counted    false for a row that is no further claim of the four sources. It stays out of the totals.
#   note       What is claimed, where the id does not say.

- id: belgium.table1.total
  family: belgium.table1
  part: belgium
  source: Thesis, Table 1, last row
  published:
    ppp: "983"
    ppn: "14"
    pnp: "145"
    pnn: "32"
    npp: "35"
    npn: "10"
    nnp: "40"
    nnn: "104"
    all: "1363"
- id: belgium.table2.total
  family: belgium.table2
  part: belgium
  source: Thesis, Table 2, last row
  published:
    ppp: "1514"
    ppn: "31"
    pnp: "80"
    pnn: "20"
    npp: "151"
    npn: "20"
    nnp: "23"
    nnn: "140"
    all: "1979"
- id: belgium.percent
  part: belgium
  source: Thesis, section 3
  published:
    2002: {pnp: "11", ppp: "72", nnn: "8"}
    2006: {npp: "8", ppp: "77", nnn: "7"}
- id: belgium.equivocal_percent
  source: Thesis, section 3
  published: {2002: "22", 2006: "24"}
  note: The equivocal results are not in the printed tables.
# The thesis adds a small constant inside its logarithms and does not say when its optimiser stopped,
# so likelihoods and criteria are held to 0.05 and not to their three printed decimals.
- id: belgium.table3
  part: belgium
  source: Thesis, Table 3
  tolerance: 0.05
  published:
    saturated_2002: {aic: "2786.247", bic: "2792.205", minus2_loglik: "2636.247"}
    constant_2002: {aic: "2798.016", bic: "2799.923", minus2_loglik: "2750.016"}
    linear_2002: {aic: "2769.343", bic: "2771.488", minus2_loglik: "2715.343"}
    rcs3_2002: {aic: "2768.161", bic: "2770.545", minus2_loglik: "2708.161"}
    rcs4_2002: {aic: "2752.494", bic: "2755.115", minus2_loglik: "2686.494"}
    rcs5_2002: {aic: "2746.977", bic: "2749.837", minus2_loglik: "2674.977"}
    saturated_2006: {aic: "3307.177", bic: "3313.135", minus2_loglik: "3157.177"}
    constant_2006: {aic: "3273.687", bic: "3275.593", minus2_loglik: "3225.687"}
    linear_2006: {aic: "3270.344", bic: "3272.489", minus2_loglik: "3216.344"}
    rcs3_2006: {aic: "3269.481", bic: "3271.865", minus2_loglik: "3209.481"}
    rcs4_2006: {aic: "3274.495", bic: "3277.117", minus2_loglik: "3208.495"}
    rcs5_2006: {aic: "3277.056", bic: "3279.916", minus2_loglik: "3205.056"}
- id: belgium.table3
  part: belgium
  source: Thesis, Table 3
  published:
    saturated_2002: {n_parameters: "54"}
    constant_2002: {n_parameters: "3"}
    linear_2002: {n_parameters: "6"}
    rcs3_2002: {n_parameters: "9"}
    rcs4_2002: {n_parameters: "12"}
    rcs5_2002: {n_parameters: "15"}
    saturated_2006: {n_parameters: "54"}
    constant_2006: {n_parameters: "3"}
    linear_2006: {n_parameters: "6"}
    rcs3_2006: {n_parameters: "9"}
    rcs4_2006: {n_parameters: "12"}
    rcs5_2006: {n_parameters: "15"}
- id: belgium.knots
  family: belgium.table3
  part: belgium
  source: Thesis, Table 3, footnote
  published:
    rcs3: {1: "2.7", 2: "9.5", 3: "16.3"}
    rcs4: {1: "1.85", 2: "6.95", 3: "12.05", 4: "17.15"}
    rcs5: {1: "1.85", 2: "5.68", 3: "9.50", 4: "13.33", 5: "17.15"}
- id: belgium.selected
  part: belgium
  source: Thesis, abstract and section 5
  published:
    aic: {2002: "rcs5", 2006: "rcs3"}
    bic: {2002: "rcs5", 2006: "rcs3"}
- id: belgium.n_parameters
  family: belgium.table3
  part: belgium
  source: Thesis, section 7
  published: {saturated_2002: "75", rcs5_2002: "36", rcs3_2006: "30", waning_free: "132"}
- id: belgium.table4.saturated_2002
  family: belgium.fit.saturated_2002
  part: belgium
  source: Thesis, Table 4
  published:
    measles: {estimate: "0.99", lower: "0.96", upper: "0.99"}
    mumps: {estimate: "0.85", lower: "0.82", upper: "0.88"}
    rubella: {estimate: "0.99", lower: "0.97", upper: "1.00"}
- id: belgium.table4.rcs5_2002
  family: belgium.fit.rcs5_2002
  part: belgium
  source: Thesis, Table 4
  published:
    measles: {estimate: "0.99", lower: "0.96", upper: "0.99"}
    mumps: {estimate: "0.85", lower: "0.82", upper: "0.88"}
    rubella: {estimate: "0.99", lower: "0.97", upper: "1.00"}
- id: belgium.table4.saturated_2006
  family: belgium.fit.saturated_2006
  part: belgium
  source: Thesis, Table 4
  published:
    measles: {estimate: "0.91", lower: "0.89", upper: "0.92"}
    mumps: {estimate: "0.94", lower: "0.93", upper: "0.96"}
    rubella: {estimate: "0.98", lower: "0.97", upper: "0.99"}
- id: belgium.table4.rcs3_2006
  family: belgium.fit.rcs3_2006
  part: belgium
  source: Thesis, Table 4
  published:
    measles: {estimate: "0.90", lower: "0.88", upper: "0.92"}
    mumps: {estimate: "0.94", lower: "0.92", upper: "0.95"}
    rubella: {estimate: "0.98", lower: "0.97", upper: "0.99"}
- id: belgium.table4.waning_free
  family: belgium.fit.waning_free
  part: belgium
  source: Thesis, Table 4
  published:
    measles: {estimate: "0.98", lower: "0.96", upper: "0.99"}
    mumps: {estimate: "0.92", lower: "0.90", upper: "0.94"}
    rubella: {estimate: "0.99", lower: "0.98", upper: "1.00"}
- id: belgium.coverage.saturated_2002
  family: belgium.fit.saturated_2002
  part: belgium
  source: Thesis, section 5
  published:
    2001: {estimate: "0.47", lower: "0.35", upper: "0.59"}
    1990: {estimate: "0.73", lower: "0.55", upper: "0.85"}
- id: belgium.coverage.saturated_2006_paired
  family: belgium.fit.saturated_2006_paired
  part: belgium
  source: Thesis, section 5
  published:
    2001: {estimate: "0.91", lower: "0.84", upper: "0.95"}
    1990: {estimate: "0.97", lower: "0.91", upper: "0.99"}
# The rubella rate is printed as 0, and is held to the four decimals of the other two.
- id: belgium.waning
  family: belgium.fit.waning_free
  part: belgium
  source: Thesis, abstract, section 5 and Appendix 1
  tolerance: 0.00005
  published:
    measles: {estimate: "0.0050", lower: "0.0036", upper: "0.0071"}
    mumps: {estimate: "0.0045", lower: "0.0032", upper: "0.0064"}
    rubella: {estimate: "0"}
- id: belgium.appendix1.saturated_2002
  family: belgium.fit.saturated_2002
  part: belgium
  source: Thesis, Appendix 1
  published:
    2001: {coverage: "0.47", measles: "0.10", mumps: "0.04", rubella: "0.11"}
    2000: {coverage: "0.87", measles: "0.21", mumps: "0.00", rubella: "0.12"}
    1999: {coverage: "0.92", measles: "0.00", mumps: "0.00", rubella: "0.13"}
    1998: {coverage: "0.86", measles: "0.00", mumps: "0.00", rubella: "0.08"}
    1997: {coverage: "0.84", measles: "0.00", mumps: "0.17", rubella: "0.16"}
    1996: {coverage: "0.81", measles: "0.19", mumps: "0.00", rubella: "0.18"}
    1995: {coverage: "0.81", measles: "0.44", mumps: "0.11", rubella: "0.46"}
    1994: {coverage: "0.88", measles: "0.12", mumps: "0.00", rubella: "0.13"}
    1993: {coverage: "0.68", measles: "0.53", mumps: "0.06", rubella: "0.38"}
    1992: {coverage: "0.87", measles: "0.63", mumps: "0.00", rubella: "0.33"}
    1991: {coverage: "0.86", measles: "0.37", mumps: "0.40", rubella: "0.33"}
    1990: {coverage: "0.73", measles: "0.48", mumps: "0.59", rubella: "0.61"}
    1989: {coverage: "0.78", measles: "0.34", mumps: "0.43", rubella: "0.53"}
    1988: {coverage: "0.84", measles: "0.13", mumps: "0.65", rubella: "0.65"}
    1987: {coverage: "0.79", measles: "0.49", mumps: "0.55", rubella: "0.80"}
    1986: {coverage: "0.89", measles: "0.00", mumps: "0.68", rubella: "0.76"}
    1985: {coverage: "0.83", measles: "0.53", mumps: "0.51", rubella: "0.45"}
    1984: {coverage: "0.86", measles: "0.29", mumps: "0.21", rubella: "0.60"}
    seroconversion: {measles: "0.99", mumps: "0.85", rubella: "0.99"}
- id: belgium.appendix1.saturated_2006_paired
  family: belgium.fit.saturated_2006_paired
  part: belgium
  source: Thesis, Appendix 1
  published:
    2001: {coverage: "0.91", measles: "0.23", mumps: "0.00", rubella: "0.00"}
    2000: {coverage: "0.85", measles: "0.31", mumps: "0.19", rubella: "0.36"}
    1999: {coverage: "0.81", measles: "0.29", mumps: "0.22", rubella: "0.05"}
    1998: {coverage: "0.92", measles: "0.29", mumps: "0.51", rubella: "0.00"}
    1997: {coverage: "0.83", measles: "0.09", mumps: "0.20", rubella: "0.00"}
    1996: {coverage: "0.79", measles: "0.26", mumps: "0.07", rubella: "0.13"}
    1995: {coverage: "0.88", measles: "0.55", mumps: "0.50", rubella: "0.00"}
    1994: {coverage: "0.92", measles: "0.45", mumps: "0.23", rubella: "0.00"}
    1993: {coverage: "0.82", measles: "0.28", mumps: "0.36", rubella: "0.47"}
    1992: {coverage: "0.92", measles: "0.38", mumps: "0.26", rubella: "0.16"}
    1991: {coverage: "0.96", measles: "0.28", mumps: "0.21", rubella: "0.00"}
    1990: {coverage: "0.97", measles: "0.29", mumps: "0.00", rubella: "0.00"}
    1989: {coverage: "0.94", measles: "0.00", mumps: "0.35", rubella: "0.15"}
    1988: {coverage: "0.88", measles: "0.25", mumps: "0.38", rubella: "0.30"}
    1987: {coverage: "0.8", measles: "0.41", mumps: "0.74", rubella: "0.67"}
    1986: {coverage: "0.89", measles: "0.48", mumps: "0.62", rubella: "0.49"}
    1985: {coverage: "0.76", measles: "0.76", mumps: "0.85", rubella: "0.57"}
    1984: {coverage: "0.95", measles: "0.86", mumps: "0.52", rubella: "0.00"}
    seroconversion: {measles: "0.87", mumps: "0.94", rubella: "1.00"}
- id: belgium.appendix1.waning_free
  family: belgium.fit.waning_free
  part: belgium
  source: Thesis, Appendix 1
  published:
    2001: {coverage: "0.77", measles: "0.06", mumps: "0.00", rubella: "0.01"}
    2000: {coverage: "0.80", measles: "0.00", mumps: "0.04", rubella: "0.02"}
    1999: {coverage: "0.82", measles: "0.00", mumps: "0.00", rubella: "0.02"}
    1998: {coverage: "0.84", measles: "0.00", mumps: "0.00", rubella: "0.04"}
    1997: {coverage: "0.80", measles: "0.02", mumps: "0.00", rubella: "0.01"}
    1996: {coverage: "0.80", measles: "0.00", mumps: "0.01", rubella: "0.04"}
    1995: {coverage: "0.88", measles: "0.00", mumps: "0.00", rubella: "0.00"}
    1994: {coverage: "0.88", measles: "0.05", mumps: "1.00", rubella: "0.00"}
    1993: {coverage: "0.80", measles: "0.08", mumps: "0.01", rubella: "0.00"}
    1992: {coverage: "0.90", measles: "0.04", mumps: "0.02", rubella: "0.02"}
    1991: {coverage: "0.89", measles: "0.06", mumps: "0.02", rubella: "0.01"}
    1990: {coverage: "0.86", measles: "0.08", mumps: "0.01", rubella: "0.01"}
    1989: {coverage: "0.84", measles: "0.11", mumps: "0.01", rubella: "0.00"}
    1988: {coverage: "0.81", measles: "0.06", mumps: "0.04", rubella: "0.01"}
    1987: {coverage: "0.83", measles: "0.04", mumps: "0.00", rubella: "0.03"}
    1986: {coverage: "0.89", measles: "0.13", mumps: "0.00", rubella: "0.00"}
    1985: {coverage: "0.85", measles: "0.00", mumps: "0.04", rubella: "0.00"}
    1984: {coverage: "0.88", measles: "0.00", mumps: "0.03", rubella: "0.00"}
    seroconversion: {measles: "0.98", mumps: "0.92", rubella: "0.99"}
- id: belgium.appendix1.waning_fixed
  family: belgium.fit.waning_fixed
  part: belgium
  source: Thesis, Appendix 1
  published:
    2001: {coverage: "0.77", measles: "0.04", mumps: "0.05", rubella: "0.01"}
    2000: {coverage: "0.86", measles: "0.14", mumps: "0.00", rubella: "0.11"}
    1999: {coverage: "0.85", measles: "0.00", mumps: "0.00", rubella: "0.00"}
    1998: {coverage: "0.85", measles: "0.07", mumps: "0.00", rubella: "0.00"}
    1997: {coverage: "0.82", measles: "0.00", mumps: "0.05", rubella: "0.00"}
    1996: {coverage: "0.82", measles: "0.00", mumps: "0.00", rubella: "0.01"}
    1995: {coverage: "0.89", measles: "0.00", mumps: "0.00", rubella: "0.03"}
    1994: {coverage: "0.89", measles: "0.02", mumps: "0.00", rubella: "0.00"}
    1993: {coverage: "0.82", measles: "0.00", mumps: "0.03", rubella: "0.04"}
    1992: {coverage: "0.92", measles: "0.00", mumps: "0.03", rubella: "0.00"}
    1991: {coverage: "0.91", measles: "0.05", mumps: "0.10", rubella: "0.00"}
    1990: {coverage: "0.85", measles: "0.08", mumps: "0.09", rubella: "0.02"}
    1989: {coverage: "0.88", measles: "0.04", mumps: "0.09", rubella: "0.01"}
    1988: {coverage: "0.85", measles: "0.07", mumps: "0.09", rubella: "0.00"}
    1987: {coverage: "0.86", measles: "0.09", mumps: "0.09", rubella: "0.01"}
    1986: {coverage: "0.92", measles: "0.11", mumps: "0.15", rubella: "0.00"}
    1985: {coverage: "0.91", measles: "0.05", mumps: "0.21", rubella: "0.00"}
    1984: {coverage: "0.92", measles: "0.05", mumps: "0.11", rubella: "0.02"}
- id: belgium.is_maximum.saturated_2002
  family: belgium.fit.saturated_2002
  kind: number
  part: belgium
  source: Thesis, Appendix 1
  published: true
  note: The printed estimates maximise the likelihood.
- id: belgium.is_maximum.saturated_2006_paired
  family: belgium.fit.saturated_2006_paired
  kind: number
  part: belgium
  source: Thesis, Appendix 1
  published: true
  note: The printed estimates maximise the likelihood.
- id: belgium.is_maximum.waning_free
  family: belgium.fit.waning_free
  kind: number
  part: belgium
  source: Thesis, Appendix 1
  published: true
  note: The printed estimates maximise the likelihood.
- id: belgium.is_maximum.waning_fixed
  family: belgium.fit.waning_fixed
  kind: number
  part: belgium
  source: Thesis, Appendix 1
  published: true
  note: The printed estimates maximise the likelihood.
- id: belgium.appendix3.gender
  family: belgium.appendix3
  part: belgium
  source: Thesis, Appendix 3
  published:
    male: {n_2002: "687", percent_2002: "50.4", n_2006: "725", percent_2006: "48.0"}
    female: {n_2002: "676", percent_2002: "49.6", n_2006: "786", percent_2006: "52.0"}
    chi_square: "1.59"
    p: "0.2078"
- id: belgium.appendix3.region
  family: belgium.appendix3
  part: belgium
  source: Thesis, Appendix 3
  published:
    flanders: {n_2002: "892", percent_2002: "65.4", n_2006: "867", percent_2006: "57.4"}
    wallonia: {n_2002: "375", percent_2002: "27.6", n_2006: "505", percent_2006: "33.4"}
    brussels: {n_2002: "96", percent_2002: "7.0", n_2006: "139", percent_2006: "9.2"}
    chi_square: "19.86"
    p: "<0.0001"
- id: belgium.appendix3.birth_cohort
  family: belgium.appendix3
  part: belgium
  source: Thesis, Appendix 3
  published:
    1984: {n_2002: "136", percent_2002: "10.0", n_2006: "40", percent_2006: "2.6"}
    1985: {n_2002: "72", percent_2002: "5.3", n_2006: "48", percent_2006: "3.2"}
    1986: {n_2002: "74", percent_2002: "5.4", n_2006: "37", percent_2006: "2.4"}
    1987: {n_2002: "69", percent_2002: "5.1", n_2006: "75", percent_2006: "5.0"}
    1988: {n_2002: "66", percent_2002: "4.8", n_2006: "99", percent_2006: "6.6"}
    1989: {n_2002: "66", percent_2002: "4.8", n_2006: "84", percent_2006: "5.6"}
    1990: {n_2002: "74", percent_2002: "5.4", n_2006: "96", percent_2006: "6.4"}
    1991: {n_2002: "71", percent_2002: "5.2", n_2006: "95", percent_2006: "6.3"}
    1992: {n_2002: "77", percent_2002: "5.6", n_2006: "122", percent_2006: "8.1"}
    1993: {n_2002: "65", percent_2002: "4.8", n_2006: "95", percent_2006: "6.3"}
    1994: {n_2002: "74", percent_2002: "5.4", n_2006: "83", percent_2006: "5.5"}
    1995: {n_2002: "73", percent_2002: "5.4", n_2006: "72", percent_2006: "4.8"}
    1996: {n_2002: "71", percent_2002: "5.2", n_2006: "89", percent_2006: "5.9"}
    1997: {n_2002: "75", percent_2002: "5.5", n_2006: "86", percent_2006: "5.7"}
    1998: {n_2002: "80", percent_2002: "5.9", n_2006: "84", percent_2006: "5.6"}
    1999: {n_2002: "77", percent_2002: "5.6", n_2006: "108", percent_2006: "7.1"}
    2000: {n_2002: "80", percent_2002: "5.9", n_2006: "95", percent_2006: "6.3"}
    2001: {n_2002: "63", percent_2002: "4.6", n_2006: "103", percent_2006: "6.8"}
    chi_square: "112.81"
    p: "<0.0001"
- id: belgium.lowest_seroconversion
  part: belgium
  source: Thesis, abstract
  published: {rcs5_2002: "mumps", rcs3_2006: "measles", waning_free: "mumps"}
- id: belgium.peak_exposure.rcs5_2002
  family: belgium.peak_exposure
  part: belgium
  source: Thesis, section 5
  published: {measles: "1992", mumps: "1988", rubella: "1988"}
  note: The birth cohort with the highest exposure, which the thesis describes from its Figure 5.
- id: belgium.peak_exposure.rcs3_2006
  family: belgium.peak_exposure
  part: belgium
  source: Thesis, section 5
  published: {measles: "1995", mumps: "1988", rubella: "1988"}
  note: The birth cohort with the highest exposure, which the thesis describes from its Figure 5.
- id: belgium.conclusion.splines_match_saturated
  part: belgium
  source: Thesis, section 5
  published: true
  note: Spline and saturated coverage are very similar. Read as every spline estimate lying in the saturated interval.
- id: belgium.conclusion.seroconversion_changed
  part: belgium
  source: Thesis, section 5
  published: true
  note: From 2002 to 2006 seroconversion fell for measles and rose for mumps. Read as intervals that do not overlap.
- id: belgium.conclusion.exposure_rises_with_age
  part: belgium
  source: Thesis, abstract
  published: true
  note: Read as a positive least-squares slope on age, for each antigen in each saturated and chosen spline fit.
- id: belgium.conclusion.waning_raises_older
  part: belgium
  source: Thesis, abstract and section 7
  published: true
  note: With waning, coverage is higher than under both models of 2002 for most cohorts born up to 1995.
- id: belgium.conclusion.waning_lowers_younger
  part: belgium
  source: Thesis, section 5
  published: true
  note: With waning, coverage is lower than under both models of 2002 for each cohort born from 1996 to 2000.
- id: belgium.conclusion.waning_raises_mumps_seroconversion
  part: belgium
  source: Thesis, section 5
  published: true
  note: With waning, mumps seroconversion is higher than under both models of 2002.
- id: belgium.conclusion.mumps_wanes_less_than_in_australia
  part: belgium
  source: Thesis, section 5
  published: true
  note: Read as an upper limit below the Australian rate.
- id: belgium.conclusion.below_target
  part: belgium
  source: Thesis, abstract and section 8
  published: true
  note: Under every model, coverage is below the 90% target for children aged one. Read as the cohort aged one.
- id: belgium.conclusion.agrees_with_flemish_surveys
  source: Thesis, sections 6 and 7
  published: true
  note: Coverage is close to that of the Flemish household surveys, whose values the thesis does not print.

# The exercise states no tolerance for its optimiser or its ODE solver, so its numbers are held to
# 0.1%, or to their printed precision where that is wider.
- id: catalytic.uk
  family: catalytic.question1
  part: catalytic
  source: Exercise, question 1
  tolerance: "0.1%"
  published: {l2_at_guess: "0.4355", foi_above_guess: true}
- id: catalytic.uk
  family: catalytic.question2
  part: catalytic
  source: Exercise, question 2
  tolerance: "0.1%"
  published: {foi: "0.1223", l2_error: "0.3295"}
- id: catalytic.uk
  family: catalytic.question3
  part: catalytic
  source: Exercise, question 3
  published: {young_underestimated: true, old_overestimated: true}
  note: The constant rate underestimates seroprevalence below about 15 years, and overestimates it above.
- id: catalytic.uk.mean_age
  family: catalytic.question4
  part: catalytic
  source: Exercise, question 4
  tolerance: "0.1%"
  published: "8.1771"
- id: catalytic.uk
  family: catalytic.question5
  part: catalytic
  source: Exercise, question 5
  tolerance: "0.1%"
  published: {r0: "7.3375", threshold_percent: "86.3715"}
- id: catalytic.china
  family: catalytic.question6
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
  family: catalytic.question7
  part: catalytic
  source: Exercise, question 7
  published: true
- id: catalytic.uk.foi_maternal
  family: catalytic.question9
  part: catalytic
  source: Exercise, question 9
  tolerance: "0.1%"
  published: "0.1305"
- id: catalytic.china.foi_maternal
  family: catalytic.question9
  part: catalytic
  source: Exercise, question 9
  tolerance: "0.1%"
  published: "0.3113"
- id: catalytic.uk
  family: catalytic.question10
  part: catalytic
  source: Exercise, question 10
  tolerance: 2.5  # "around 15", read as the nearest five years
  published: {foi_varies_with_age: true, age_of_change: "15"}
- id: catalytic.china
  family: catalytic.question10
  part: catalytic
  source: Exercise, question 10
  tolerance: 2.5  # "around 15", read as the nearest five years
  published: {foi_varies_with_age: true, age_of_change: "15"}
- id: catalytic.uk
  family: catalytic.question11
  part: catalytic
  source: Exercise, question 11
  tolerance: "0.1%"
  published: {foi_young: "0.1306", foi_old: "0.0448"}
- id: catalytic.china
  family: catalytic.question11
  part: catalytic
  source: Exercise, question 11
  tolerance: "0.1%"
  published: {foi_young: "0.2761", foi_old: "0.0000"}
- id: catalytic.seir.transmission_rate_per_day
  family: catalytic.question12
  part: catalytic
  source: Exercise, question 12
  tolerance: "0.1%"
  published: "1.858e-05"
- id: catalytic.seir
  family: catalytic.question13
  part: catalytic
  source: Exercise, question 13
  tolerance: "0.1%"
  published: {r0: "13.0084", herd_immunity_threshold: "0.9231"}
# These values check our code against another package. They belong to none of the four sources.
- id: catalytic.hepatitis_a
  counted: false
  part: catalytic
  source: serosv's tests, after Hens et al. 2012
  tolerance: "0.1%"  # another optimiser
  published: {constant: {foi: "0.0505004", standard_error: "0.002457"}}
- id: catalytic.hepatitis_a
  counted: false
  part: catalytic
  source: serosv's tests, after Hens et al. 2012
  tolerance: "0.1%"  # another optimiser
  published:
    linear: {a1: "0.0442616", a2: "0.00018888"}
    quadratic: {a1: "0.053259", a2: "-5.065e-4", a3: "1.0187e-5"}
  note: Coefficients of the cumulative hazard, by power of age.
- id: catalytic.rubella.farrington
  counted: false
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
  note: >
    The product over age groups solves equation 1. Our copy's formulas were extracted by machine, so
    a discrepancy may be the copy's.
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
# Table 1 (data/raw/poland/table1.csv) rests on one simulated sample, which is not printed. One value
# in twenty would miss our central 95% by chance, so the table is judged as a whole.
- id: poland.table1
  kind: number
  part: poland_toy
  source: Table 1
  basis: simulation
  published: true
  note: >
    The printed table is a likely result of the stated simulation: at least 5% of our tables, with
    the paper's Monte Carlo error added, have as many unusual values.
- id: poland.table1
  kind: number
  counted: false
  part: poland_toy
  source: Table 1
  basis: simulation
  note: One value of that table, keyed by cohorts a year. It takes the verdict of the whole table.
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
    One cohort a year "may" bias the posterior mean "severely". The test as first fixed: by over a
    standard deviation, in the median sample. The next row gives a second reading.
- id: poland.toy.one_cohort_can_be_biased
  family: poland.toy.one_cohort_biased
  counted: false
  part: poland_toy
  source: Figure 1 and section 5
  basis: simulation
  published: true
  note: >
    The same claim, with "may" read as "in some of the central 95% of samples". This reading was
    chosen after the result of the first was known, so it is not counted.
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
  family: poland.varicella.sample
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
  family: poland.varicella.levels
  part: poland_varicella
  source: Section 4 and Figure 4
  published: {preschool_level: "0.11", preschool_highest: true}
- id: poland.varicella.two_modes
  family: poland.varicella.cycle
  part: poland_varicella
  source: Section 4 and Figure 4
  published: true
  note: >
    The cycle's length is bimodal. We count a peak that holds a tenth of the posterior and stands
    about 2.5 times as high as its valley.
- id: poland.varicella
  family: poland.varicella.cycle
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
  note: >
    Leaving out 2004 barely changes the estimates (no level by a standard deviation, taken as half
    the central 68% of its posterior).
- id: poland.b19.outside_2004
  counted: false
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

# DR Congo: what the draft says of its records. The criteria for its words are drc.criteria.
- id: drc.selection
  part: drc_authors
  restricted_part: drc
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
  part: drc_authors
  restricted_part: drc
  source: Section III B, Figure 2
  published: true
  note: In most provinces, adding serology lowers the estimate of immunity (here, at ages 0.5 to 5).
- id: drc.immunity.raised_by_serology
  part: drc_authors
  restricted_part: drc
  source: Section III B
  published: Maniema
  note: The provinces where adding serology raises the estimate of immunity.
- id: drc.immunity.most_lowered
  part: drc_authors
  restricted_part: drc
  source: Figure 2
  published: Sud-Kivu
  note: The province where adding serology lowers the estimate of immunity most.
- id: drc.gamma.lowest
  part: drc_authors
  restricted_part: drc
  source: Section III B, Figure 3
  published: Sud-Kivu
  note: The province with the lowest vaccine effectiveness.
- id: drc.gamma.prior_without_serology
  part: drc_authors
  restricted_part: drc
  source: Section III B
  published: true
  note: Without serology, vaccine effectiveness stays at its prior (here, in most provinces).
- id: drc.vaccination.peak_not_near_one_year
  part: drc_authors
  restricted_part: drc
  source: Section III B, Figure 3
  published: Bas-Congo
  note: The provinces whose vaccination hazard does not peak near one year of age.
- id: drc.vaccination.still_rising_at_five
  part: drc_authors
  restricted_part: drc
  family: drc.vaccination.peak_not_near_one_year
  counted: false
  source: Section III B, Figure 3
  published: Bas-Congo
  note: >
    The provinces whose vaccination hazard at age five is over a tenth of its peak. This second
    reading of the same passage was chosen after the result of the first was seen.
- id: drc.risk.raised_by_cases
  part: drc_authors
  restricted_part: drc
  source: Section III B, Figure 4
  published: true
  note: Cases and vaccination records give a drastically higher risk than serology in many provinces.
- id: drc.risk.ranking_changed_by_cases
  part: drc_authors
  restricted_part: drc
  source: Figure 4
  published: true
  note: They also change the ranking of provinces by risk dramatically.
- id: drc.risk.unchanged_by_serology
  part: drc_authors
  restricted_part: drc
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
  note: The Weibull model becomes the constant one where a parameter called alpha is 1.
- id: drc.draft.equation_3
  part: drc_draft
  source: Equation 3
  published: true
  note: >
    The Weibull rate integrates to (shape / scale) height (1 - exp(-(age / scale)^shape)). The
    draft then absorbs the factor into the height, so its likelihood is unaffected.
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

# DR Congo: the draft's simulation study, from our fits to its authors' four simulated surveys.
- id: drc.simulation.log_likelihood
  part: drc_refit
  source: Equation 7, and the authors' eight simulation chains
  published: "<0.001"
  note: The largest gap between our log-likelihood and the one that the chains store.
- id: drc.simulation.gamma_mean
  part: drc_refit
  source: Figure 1, and the authors' eight simulation chains
  kind: number
  published:
    all: {0.6: true, 0.7: true, 0.8: true, 0.9: true}
    vaccination_cases: {0.6: true, 0.7: true, 0.8: true, 0.9: true}
  note: Our posterior mean of effectiveness is within three Monte Carlo errors of theirs.
- id: drc.simulation.biased_low
  part: drc_refit
  source: Section III A, Figure 1
  published: true
  note: Vaccine effectiveness is biased low at each of the four true values.
- id: drc.simulation.bias_from_weibull
  part: drc_refit
  source: Section III A, Figure 1
  published: true
  note: The misfit of the Weibull curves explains the bias (here, at least half of it).
- id: drc.simulation.means_in_order
  part: drc_refit
  source: Section III A
  published: true
  note: The posterior means put the four values in order.
- id: drc.simulation.one_survey_in_order
  part: drc_refit
  source: Sections III A and III B
  published: true
  note: One survey of each place recovers their order (here, with probability over a half).
- id: drc.simulation.lowest_found
  part: drc_refit
  source: Section III A
  published: true
  note: One survey of each place finds the lowest effectiveness (here, with probability over a half).
- id: drc.simulation.foi_bimodal
  part: drc_refit
  source: Section III A
  published: true
  note: The simulated force of infection has two peaks.
- id: drc.simulation.vaccination_peak_too_high
  part: drc_refit
  source: Figure 1
  published: true
  note: The fitted vaccination hazard peaks above the simulated one.
- id: drc.simulation.data_fit_well
  part: drc_refit
  source: Section III A, Figure 1
  published: true
  note: The model still fits the simulated serology, vaccination and cases well.
- id: drc.simulation.without_serology
  part: drc_refit
  source: Section III A, Figure 1
  published: {high_repeat_prior: true, low_biased_low: true, low_in_order: true}
  note: >
    Without serology, the two higher values only repeat the prior, and the two lower ones are biased
    low but rightly ranked.
