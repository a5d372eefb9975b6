#import "common.typ": *

#let s = sim.settings
#let subsets = (
  all: [All data],
  vaccination_cases: [Vaccination, cases],
  serology_cases: [Serology, cases],
  serology: [Serology],
)
#let runs = subsets + (all_flat_prior: [All, flat prior])
// `show` of the row that has these values, or a dash where the fit failed.
#let cell(table, show-row, ..keys) = {
  let row = table.find(row => keys.named().pairs().all(((key, value)) => row.at(key) == value))
  if row == none [–] else { show-row(row) }
}

== Priors

#let symbols = (
  vaccine_effectiveness: [Vaccine effectiveness $gamma$],
  foi_constant: [Constant rate $c$],
  foi_height: [Infection height $eta_f$],
  foi_shape: [Infection shape $beta_f$],
  foi_scale: [Infection scale $alpha_f$],
  vaccination_height: [Vaccination height $eta_v$],
  vaccination_shape: [Vaccination shape $beta_v$],
  vaccination_scale: [Vaccination scale $alpha_v$],
)
@drc-priors regenerates the draft's Table I beside the priors of the authors' code. The prior of $c$ is ours: theirs is flat over so wide a range that it is all but improper. Truncated priors are normalised, as the evidence requires.

#data-table(
  ([Parameter], [Wide (the draft's Table I)], [Bounded (the authors' code)]),
  rows("drc_draft", "priors").map(row => (
    symbols.at(row.parameter),
    row.wide,
    if row.bounded == row.wide [The same] else { row.bounded },
  )),
  [Priors, with ages in years where the authors' code has months. That of $eta_f$ is the draft's prior times the uniform switch of the authors' code.],
  labels: 3,
) <drc-priors>

== The simulation study <drc-simulator>

The simulator follows people who are maternally immune, susceptible, infectious, recovered or vaccinated (MSIRV), in age classes a quarter of a month wide. It uses the United Nations' birth and death rates for the DR Congo in #s.demography_year, as a stable population, and the contact matrix that Prem and others projected from the POLYMOD survey @drc-prem, scaled so that the next-generation matrix gives $R_0 = #s.r0$. After #s.burn_in_years years without vaccine, effective coverage rises to #pct(s.coverage) over #s.rise_years of #s.years years. The draft gives only $R_0$, the rise in coverage, UN demography and POLYMOD contacts. The rest is our choice, including a generation time of #s.generation_days days, a mean of #s.maternal_months months of maternal immunity that does not block the vaccine, a Weibull age at vaccination (shape #s.vaccination_age.shape, scale #s.vaccination_age.scale_months months) and no seasons. Each survey has #count(s.sizes.vaccination) vaccination records, #count(s.sizes.serology) sera and #count(s.sizes.cases) cases. Modes are those of the Weibull model's posterior on the sampler's unbounded scale.

@drc-recovery regenerates the draft's Figure 1 from the first survey for each value of $gamma$. #if agrees("foi_bimodal") [As in the draft, the simulated force of infection has two peaks, which the fitted one cannot follow.] #if agrees("data_fit_well") [The fits pass a posterior predictive check of every table, so such a check gives no warning of their bias.] #if agrees("vaccination_peak_too_high") [The fitted vaccination hazard peaks too high, as it must: it describes reported doses, and the simulated one effective doses.] #if sim.flagged_fits > 0 [Of these fits, #in-words(sim.flagged_fits) missed the convergence limits.]

#let unaided = rows("drc_simulation", "without_serology")
#let without(id) = agrees("without_serology." + id)
Without serology, the draft finds that the two lower values come out too low but rightly ranked, and that the two higher ones only repeat the prior. Over our replicates the means are #decimals(unaided.map(row => row.estimate)), so the lower two are #if not without("low_biased_low") [not] both too low, and are #if not without("low_in_order") [not] rightly ranked on average. With very large samples the estimates are #decimals(unaided.map(row => row.large_sample))#if not without("low_biased_low") and unaided.all(row => float(row.large_sample) < float(row.gamma)) [, so the bias that the draft reports is there, but our sample sizes leave it hidden by the prior]. In the single surveys of @drc-recovery\b, the higher two #if without("high_repeat_prior") [both] else [do not both] repeat the prior; one survey is little to judge by.

#plot("drc_simulation", "recovery")[*Simulated data.* The draft's Figure 1, fitted as drafted. (a, b) Posteriors of $gamma$ with and without serology, with the true values dashed and the prior in yellow. (c, d) Posterior mean rates from all three data sets, and the simulator's own. (e–g) Data and fits for the lowest and the highest $gamma$.] <drc-recovery>

== Fits by province

#if synthetic [Every number and figure below comes from the synthetic stand-in, and none describes the province that it is named after.] @drc-provinces gives effectiveness and risk with their ranks, @drc-factors the Bayes factors, and @drc-diagnostics the table of autocorrelation lengths and effective samples that the draft refers to and lacks. Over all subsets, averaging over the two models moves the estimate of $gamma$ by at most #num(n.largest_averaging_shift, 2) from that of the selected model. With serology and cases alone, coverage and effectiveness cannot be told apart, and $gamma$ rests on the priors. With serology alone the model has no vaccine.

#let truth = if synthetic { rows("drc", "generating") }
#let place(row) = [#row.rank (#row.rank_lower–#row.rank_upper)]
#let columns(province, quantity) = (
  ..if synthetic { (cell(truth, row => num(row.at(quantity), 2), province: province),) },
  cell(ranked(quantity, "all"), row => interval(row, 2), province: province),
  cell(ranked(quantity + "_averaged", "all"), row => num(row.estimate, 2), province: province),
  cell(ranked(quantity, "all"), place, province: province),
)
#let heads(name) = (..if synthetic { ([True],) }, name, [Averaged], [Rank])
#data-table(
  ([Province], ..heads[Effectiveness], ..heads[Risk]),
  n.provinces.map(province => (
    province,
    ..columns(province, "vaccine_effectiveness"),
    ..columns(province, "risk"),
  )),
  [#marked;Vaccine effectiveness and risk from all three data sets: the posterior mean and 95% interval under the selected model, the mean averaged over both models, and the rank (1 is the highest) with its 95% interval.],
) <drc-provinces>

#let factor(row) = {
  let both = [#num(row.log_bf_constant, 1) / #num(row.log_bf_savage_dickey, 1)]
  if row.selected == "weibull" { strong(both) } else { both }
}
#let worst(name) = num(calc.max(0, ..factors.filter(row => row.at(name) != "").map(row => float(row.at(name)))), 2)
#data-table(
  ([Province], ..runs.values()),
  n.provinces.map(province => (
    province,
    ..runs.keys().map(subset => cell(factors, factor, province: province, subset: subset)),
  )),
  [#marked;Log Bayes factors of the constant over the Weibull model, by bridge sampling / by the Savage–Dickey ratio. Their Monte Carlo errors are at most #worst("log_bf_constant_error") and #worst("log_bf_savage_dickey_error"). The second is left out where the posterior is too far from $eta_f = 0$. Bold marks the selection of the Weibull model.],
) <drc-factors>

#let checks = rows("drc", "diagnostics")
#let effective(row) = [#count(row.min_ess) (#num(row.max_autocorrelation_length, 0))#if row.flagged == "True" [†]]
#data-table(
  ([Province], [Model], ..runs.values()),
  n.provinces.map(province => ("constant", "weibull").map(model => (
    ..if model == "constant" { (province, [Constant]) } else { ([], [Weibull]) },
    ..runs.keys().map(subset => cell(checks, effective, province: province, subset: subset, model: model)),
  ))).join(),
  [#marked;The least bulk effective sample size over the parameters and risk, and in brackets the autocorrelation length in steps of a walker. The largest $hat(R)$ is #num(n.max_rhat, 3). #if n.headline.flagged_fits > 0 [A dagger marks a fit that missed the convergence limits, and a dash one that failed.]],
  labels: 2,
) <drc-diagnostics>

#plot("drc", "rates")[#marked;The draft's Figure 3, with its three panels from top to bottom. (a) Vaccination records, pooled by quarter of a year, with fitted coverage and hazard and their 95% intervals. (b) The force of infection from all three data sets, and its 95% interval from vaccination and cases alone, each under its own selected model. (c) Vaccine effectiveness from all three data sets.] <drc-rates>

#plot("drc", "prior_sensitivity")[#marked;Vaccine effectiveness from all three data sets under two priors: posterior means and 95% intervals.] <drc-sensitivity>

#plot("drc", "risk_without_factor")[#marked;@drc-risk drawn again with the factor $beta slash alpha$ left out of the Weibull rate. These values are wrong on purpose. Only fits that select the Weibull model move.] <drc-risk-inflated>
