#import "common.typ": *

== Question

A child who has had the MMR vaccine tends to hold all three antibodies, while natural infections arrive one at a time. The pattern of three test results therefore reveals _coverage_, the share vaccinated, without any vaccination record. The thesis @yokota2013 estimates coverage by birth cohort from Belgian surveys of #first and #second, and asks how the estimates change when antibody is allowed to _wane_, that is, to be lost over time. It prints its data in full.

== Method

The basic model is Gay's @gay2000. A share $v_j$ of birth cohort $j$ is vaccinated. The vaccine gives antibody to antigen $d$ with probability $zeta_d$ (_seroconversion_), and infection has done so with probability $eta_(j d)$ (_exposure_). A vaccinated child thus tests positive with probability $r_(j d) = zeta_d + (1 - zeta_d) eta_(j d)$, and the three results $y_d in {0, 1}$ have the probability

$ p_j (y) = v_j product_d r_(j d)^(y_d) (1 - r_(j d))^(1 - y_d) + (1 - v_j) product_d eta_(j d)^(y_d) (1 - eta_(j d))^(1 - y_d). $ <belgium-model>

Exposure is free in each cohort (the _saturated_ model), or its logit is constant, linear in age, or a restricted cubic spline of age @goeyvaerts2012. These models without waning are fitted to each survey's children aged #settings.ages.first() to #settings.ages.last(): #count(fit("saturated_" + first).n_sample) sera in #first and #count(fit("saturated_" + second).n_sample) in #second.

The waning model @wood follows the same cohorts through both surveys (#count(fit("waning_free").n_sample) sera). From vaccination at age 1, each year brings exposure with probability $epsilon_(j d)$, which may change after the first survey, and then loss of antibody with probability $omega_d$. The chance of a positive test so moves from $x$ to $(1 - omega_d)(x + (1 - x) epsilon_(j d))$, and takes the place of $r$ and $eta$ in @belgium-model. The thesis fits this model twice: with seroconversion and waning estimated (the _free_ fit), and with both fixed at Australian values (the _fixed-rate_ fit).

#let worst = numbers("calibration_belgium").least_covered_plain
We maximise the multinomial likelihood $L$ by Newton's method, from widely spread starts. Intervals are 95% Wald intervals on the logit scale, as in the thesis, or profile-likelihood intervals for estimates near 0 or 1. They can be too narrow: in simulations they held the truth as little as #pct(worst.covered) of the time for one parameter, so our command widens them (@belgium-bootstrap). We make every fit from the tables as printed, with the thesis's errors repeated, and with them corrected.

== Results

#let table4 = (first, second).map(year => ("saturated_" + year, spline(year))).flatten()
#let chosen(criterion) = listed((first, second).map(
  year => [the #models.at(n.corrected.selected.at(criterion).at(year)) model in #year],
))
#let found = table4.map(name => matched("table4." + name)).sum()
#let rates = table4.map(name => claims("belgium.table4." + name).len()).sum()
#let coverage(year) = select(spline(year), "coverage")
#let older(year) = coverage(year).slice(0, -1).map(row => float(row.estimate))
#let span(year) = [#num(calc.min(..older(year)), 2) to #num(calc.max(..older(year)), 2)]
*The models without waning #if simple-models-match [reproduce] else [reproduce in part].* With one misprint mended (@belgium-errors), and from a single start (coverage #n.typical_start.coverage, seroconversion #n.typical_start.seroconversion and exposure #n.typical_start.exposure), we obtain all #table3-names.len() values of $-2 log L$ in the thesis's Table 3 to within #num(gap-in("minus2_loglik"), 3). We also obtain #if found == rates [all] else [#found of] #rates seroconversion rates and limits that its Table 4 gives for these models. One further fit, in its appendix, needs the explanation in @belgium-errors. Akaike's criterion (AIC) selects #chosen("aic") (@belgium-table3). Under those models, coverage at age 1 is #interval(coverage(first).last(), 2) in #first and #interval(coverage(second).last(), 2) in #second#if holds("below_target") [, below the #pct(settings.coverage_target) target, as the thesis says]. But many children of that age are only just due their dose. In the older cohorts, coverage runs from #span(first) in #first, and from #span(second) in #second.

#let criterion(name, key) = {
  let (model, year) = name.split("_")
  let value = num(fit(name).at(key), 2)
  let best = n.corrected.selected.at(key, default: (:)).at(year, default: none) == model
  (num(printed("table3." + name + "." + key), 2), if best { strong(value) } else { value })
}
#data-table(
  ([Model], [Parameters], [$-2 log L$: thesis], [ours], [AIC: thesis], [ours], [BIC: thesis], [ours], [$p$]),
  table3-names.map(name => (
    label-of(name),
    fit(name).n_parameters,
    ..("minus2_loglik", "aic", "bic").map(key => criterion(name, key)),
    if float(fit(name).predictive_p) < 0.01 [< 0.01] else { val(fit(name), "predictive_p", 2) },
  )),
  [Belgian models without waning: the thesis's Table 3 beside the best optima that we find. Bold marks the choice of AIC and of the Bayesian information criterion (BIC). $p$ is the simulated chance of a fit as poor if the model were true.],
) <belgium-table3>

#let (before, after) = (n.as_published, n.corrected)
*The free waning fit #if matched("is_maximum.waning_free") > 0 [reproduces] else [does not reproduce].* The thesis gives a yearly waning of #printed("waning.measles.estimate") for measles and #printed("waning.mumps.estimate") for mumps. We find #interval(waning("measles"), 4) and #interval(waning("mumps"), 4) (@belgium-rates). Allowing for waning should raise estimated coverage, and the thesis was puzzled that it lowered coverage in the #before.younger.cohorts cohorts born from #settings.younger_cohorts.first() to #settings.younger_cohorts.last(). We see that fall in #before.younger.lowered of them when we exchange two columns of the data, as the thesis appears to have done, and in #after.younger.lowered when we do not#if not holds("waning_lowers_younger") [. The exchange thus largely explains the puzzle] (@belgium-overview).

#let control = after.older_without_waning
#let points(rise) = num(100 * rise, 1)
*Older cohorts #if holds("waning_raises_older") [do] else [do not] have higher coverage under the waning model,* which is the thesis's main finding. The estimate rises in #after.older.raised of these #after.older.cohorts cohorts, and by #points(after.older.mean_rise) percentage points on average over the saturated model of #first. The rise need not come from waning, since this fit also adds the second survey. With no waning at all, it still rises in #control.raised cohorts, and the mean rise is #points(control.mean_rise) points.

#plot("belgium", "overview")[Belgian MMR coverage and seroconversion. (a) The fixed-rate fit: the thesis's printed values (dots) follow our fit with two data columns exchanged, and not the corrected one. (b) The free fit, with the 95% interval of the corrected fit, beside the saturated model without waning. (c) Seroconversion, with 95% intervals, in each survey and in the waning model, which must give both surveys one value.] <belgium-overview>

#let apart = ("saturated_" + first, paired).map(name => float(fit(name).aic)).sum()
#let bootstrap = numbers("calibration_belgium").fits.waning_free
#let response(year, antigen) = num(rate("saturated_" + year, "seroconversion", antigen).estimate, 2)
*#if misfits [The waning model does not describe these data] else [The waning model passes a check of fit].* Its deviance, a measure of misfit, is #num(fit("waning_free").deviance, 0)#if bootstrap.largest_deviance < float(fit("waning_free").deviance) [, more than in any of #bootstrap.replicates surveys simulated from it]. On the same sera, a saturated model for each survey has an AIC of #count(apart) against its #count(fit("waning_free").aic), where lower is better. Between the surveys, estimated seroconversion goes from #response(first, "measles") to #response(second, "measles") for measles and from #response(first, "mumps") to #response(second, "mumps") for mumps, though the thesis reports no change of vaccine. #if misfits [The model can explain such a fall only by waning, and such a rise only by infection. A difference between the two surveys' assays could cause either, and second doses could cause a rise. We would therefore not take its rates, the thesis's or ours, as a measure of how fast antibody is lost.]

#let rates(kind, digits, id) = (
  ([Thesis], ..antigens.map(antigen => printed-interval(id + "." + antigen))),
  ([Columns exchanged], ..antigens.map(d => interval(rate("waning_free", kind, d, reading: "as_published"), digits))),
  ([Corrected], ..antigens.map(antigen => interval(rate("waning_free", kind, antigen), digits))),
)
#let headed(title, body) = body.enumerate().map(((i, row)) => (if i == 0 { title } else [], ..row))
#data-table(
  ([Quantity], [Fit], ..antigens.map(capital)),
  headed([Seroconversion], rates("seroconversion", 2, "table4.waning_free"))
    + headed([Yearly waning], rates("waning", 4, "waning")),
  [The rates of the free waning fit, with 95% intervals.],
  labels: 2,
) <belgium-rates>

== Errors in the source <belgium-errors>

#let (cell-a, cell-b) = settings.table1_correction.counts.keys()
#let state(signs) = box(raw(signs))
#let total(signs) = "table1.total." + signs.replace("+", "p").replace("-", "n")
#let row-sum(signs) = evidence.at("belgium." + total(signs)).value
#let (best-row, next-row, ..) = rows("belgium", "table1_candidates")
*Its Table 1 has a misprint.* That table counts children by their results for measles, mumps and rubella, in that order. The columns #state(cell-a) and #state(cell-b) add up to #row-sum(cell-a) and #row-sum(cell-b), but their printed totals are #printed(total(cell-a)) and #printed(total(cell-b)). We moved one child between the two columns in each cohort in turn. Doing so in the cohort of #best-row.birth_cohort gives the six printed values of $-2 log L$ for #first to within #num(best-row.largest_loglik_gap, 3), while the next best cohort misses by #num(next-row.largest_loglik_gap, 1). The thesis's own fits thus appear to have used the right counts.

*Its BIC appears to take the sample size as 8,* the number of columns. That choice gives every printed BIC to within #num(gap-in("bic"), 3). With the number of sera, BIC selects #chosen("bic")#if after.selected.bic != before.selected.bic [, so only AIC supports the splines].

#let (a, b) = settings.exchanged_columns
#let pairs = rows("belgium", "exchange_candidates").filter(row => row.exchanged != "none")
*Its waning fits appear to have two columns exchanged.* The tables list #state(a) before #state(b), while the thesis's equation 8 and its printed code take them in the other order. With the two exchanged in both surveys, our fixed-rate fit matches the coverages of its Appendix 1 to within #num(swapped.waning_fixed.coverage_gap, 3), and the exposures to within #num(swapped.waning_fixed.exposure_gap, 3) (@belgium-overview). Without the exchange, they are off by up to #num(in-order.waning_fixed.coverage_gap, 3) and #num(in-order.waning_fixed.exposure_gap, 2). Of all #pairs.len() possible exchanges, the next best misses coverage by #num(pairs.at(1).coverage_gap, 3).

#let stuck = n.as_stuck.at(paired)
*Its saturated fit for #second in Appendix 1 appears stuck at a boundary.* That fit uses only the cohorts that both surveys sampled. The thesis optimises logits, and the likelihood is flat where a logit is far from zero, so an estimate that strays to 0 or 1 may never return. This fit prints a rubella seroconversion of 1, and no exposure to mumps in the cohort of 1990. We held those two values and optimised the other #stuck.free_estimates, starting from the printed ones. None moves by more than #num(stuck.largest_gap, 3), which is their rounding, so the printed values are an optimum under that constraint. But $-2 log L$ is then #num(stuck.minus2_loglik, 2), against #num(fit(paired).minus2_loglik, 2) at the best optimum with both released, where coverage differs by up to #num(in-order.at(paired).coverage_gap, 2).

#let stuck = n.as_stuck.waning_free
*The same fault explains part of the free waning fit.* Its printed values are not an optimum. Even with the columns exchanged, they leave $-2 log L$ at least #num(swapped.waning_free.loglik_shortfall, 0) above its minimum, or #num(swapped.waning_free.loglik_shortfall_exposures_free, 0) if we keep only the printed coverages and rates and refit the exposures. One printed value stands out: a yearly mumps exposure of 1.00 in the cohort of 1994 (@belgium-figure6). Holding it there, with the columns exchanged, moves mumps waning from #num(rate("waning_free", "waning", "mumps", reading: "as_published").estimate, 4) to #num(stuck.waning.mumps, 4), near the printed #printed("waning.mumps.estimate"). It also brings #stuck.coverages_within_margin of the #stuck.cohorts coverages within #stuck.coverage_margin of the printed ones. Measles waning is then #num(stuck.waning.measles, 4), so the printed #printed("waning.measles.estimate") remains unexplained.

#let loglik(name, ..reading) = float(fit(name, ..reading).minus2_loglik)
#let local = table3-names.filter(name => loglik(name, reading: "as_published") - loglik(name) > 0.05)
#let describe(name) = {
  let (model, year) = name.split("_")
  [#num(loglik(name, reading: "as_published") - loglik(name), 2) for the #models.at(model) model of #year]
}
#if local.len() > 0 [
  *Its Table 3 includes local optima.* A wider search lowers $-2 log L$ by #listed(local.map(describe)). The choice of model by AIC #if after.selected.aic == before.selected.aic [stands] else [changes].
]
