#import "/manuscript/lib.typ": *

== The competing-rates fit <inference-supplement>

#let part = "calibration_competing"
#let n = numbers(part)
#let coverage = rows(part, "coverage")
#let cell(model, quantity) = coverage.find(row => row.model == model and row.quantity == quantity)
#let headline = ("generating", "averaged").map(model => ("vaccine_effectiveness", "risk").map(name => cell(model, name))).flatten()
#let (low, high) = n.acceptable_coverage
#let outside = headline.filter(row => float(row.estimate) < low or float(row.estimate) > high).len()
#let least = calc.min(..coverage.map(row => float(row.uniform_p)))

If parameters are drawn from the prior and data from the parameters, a correct fit ranks the truth uniformly among its posterior draws, and its 90% intervals hold the truth 90% of the time. We simulated #n.settings.data_sets data sets from the #n.settings.priors priors, in equal shares from the constant and Weibull models and from the hazard and take forms. Each has #count(n.settings.sizes.vaccination) vaccination records, #count(n.settings.sizes.serology) sera and #count(n.settings.sizes.cases) cases, and was fitted with both models, in the form that made it. #if n.not_converged == 0 [Every fit met the convergence limits.] else [In #n.not_converged of them a fit missed the convergence limits; they are kept in what follows.] #stale-note(part)

@inference-coverage gives the coverage. #if outside == 0 [For $gamma$ and for risk it lies within #pct(low)–#pct(high), whether the generating model is used or the two are averaged.] else [Of the four figures for $gamma$ and risk, under the generating model and averaged over both, #outside #if outside == 1 [lies] else [lie] outside #pct(low)–#pct(high).] @inference-ranks shows the ranks. It includes the log-likelihood, on which a fit that merely returned its prior would fail. The least of the #coverage.len() $p$-values for uniformity is #num(least, 3), which #if least * coverage.len() > 0.05 [is not] else [is] significant at 5% after the Bonferroni correction. If the evidences are right, the constant model made as large a share of any group of data sets as its mean posterior probability there. Grouped by that probability, the means are #listed(n.selection.reliability.map(row => pct(row.probability))), and the shares are #listed(n.selection.reliability.map(row => pct(row.share))), of #listed(n.selection.reliability.map(row => row.data_sets)) data sets. The Weibull model was selected for #pct(n.selection.weibull_selected_wrongly) of the constant data sets and for #pct(n.selection.weibull_selected_rightly) of its own, since the prior often puts its term at ages where few are left to infect.

This checks the computation, on average over the prior. The simulation and the fit share their model code, so an error in that code would not show here. It does not show that the model or the prior suits a real province, nor that intervals cover at a given truth: a low $gamma$ is pulled upward by its prior.

#let shown(row) = {
  let (estimate, lower, upper) = ("estimate", "lower", "upper").map(key => 100 * float(row.at(key)))
  (interval((estimate: estimate, lower: lower, upper: upper), 1), num(row.uniform_p, 2))
}
#data-table(
  ([Posterior], [Data sets], [$gamma$: coverage (%)], [$p$], [Risk: coverage (%)], [$p$]),
  (
    ("generating", [Generating model]),
    ("constant", [#h(1em)Constant]),
    ("weibull", [#h(1em)Weibull]),
    ("averaged", [Averaged over both models]),
  ).map(((model, label)) => (
    label,
    cell(model, "risk").data_sets,
    ..shown(cell(model, "vaccine_effectiveness")),
    ..shown(cell(model, "risk")),
  )),
  [Synthetic data. Coverage of central 90% intervals, with exact 95% intervals, and the $chi^2$ test that ranks are uniform.],
) <inference-coverage>

#plot(part, "ranks")[Synthetic data. Rank of the truth among #n.settings.ranked_draws posterior draws. With uniform ranks, each bar ends in the grey band 99% of the time. A U shape would mean intervals that are too narrow, and a slope would mean bias.] <inference-ranks>
