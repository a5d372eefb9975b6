// The supplement's tables from the authors' chains.
#import "common.typ": *

#let subsets = (all: [All three], vaccination_cases: [Vaccination, cases], serology: [Sera alone])
#let factors = their("bayes_factors")
#let burn-in = chains.burn_in

== The authors' chains

We leave out the first #count(burn-in.figures) rows of each province's chain as burn-in, and the first #count(burn-in.bayes_factors) for Bayes factors. The Monte Carlo errors in this section are those of the authors' chains. @drc-estimates gives the values behind the figures.

Three of the draft's remarks on the provinces do not pass the tests that we set for them. It says that sera raise the estimate of immunity only in Maniema; at ages 0.5 to 5 they raise it, if only slightly in some, in #listed(holds("drc_authors", "immunity.raised_by_serology").split(", ")). It says that without sera $gamma$ stays at its prior, which is so in #where(their("estimates"), subset: "vaccination_cases", repeats_prior: "True").len() of the #chains.names.len() provinces. And it singles out Bas-Congo as the one province whose vaccination does not peak tightly near one year. We first tested the age of the peak, which is near one year there too. A second test, which we chose afterwards and so do not count, agrees with the draft: only in #holds("drc_authors", "vaccination.still_rising_at_five") is the rate at age five over #pct(chains.criteria.share_of_peak) of its peak.

#let estimate(province, subset, quantity) = where(their("estimates"), province: province, subset: subset, quantity: quantity).first()
#data-table(
  ([Province], [Effectiveness], [Rank], ..([As plotted], [Corrected]).map(way => ([#way:\ sera alone], [\ no sera], [\ all three])).join()),
  chains.names.pairs().map(((province, name)) => {
    let gamma = estimate(province, "all", "vaccine_effectiveness")
    let risks = ("risk_as_plotted", "risk").map(quantity => subsets.keys().rev().map(
      subset => pm(estimate(province, subset, quantity), "estimate"),
    ))
    (name, interval(gamma, 2), [#gamma.rank (#gamma.rank_lower–#gamma.rank_upper)], ..risks.join())
  }),
  [From the authors' chains: mean effectiveness with all three data sets and its rank (1 is the highest), with 95% intervals, and median risk from sera alone, from vaccination and cases, and from all three. Risk as plotted is a sum of the notebook's rate (@drc-errors) over ages 1 to 120 months, from 800 draws. Each risk has its Monte Carlo error, which is far smaller than its posterior interval (@drc-risk).],
) <drc-estimates>

=== The choice of model <drc-selection>

#let reversed = where(factors, subset: "all").filter(row => float(row.ratio) < 1 and float(row.ratio_wide_bin) > 1)
The Savage–Dickey ratio is the posterior density of the switch at zero, over its prior density there. The draft does not say how it estimates that density. We use the share of draws in which the switch is under 1/#num(1 / chains.windows.narrow_bin, 0), the _narrow bin_. That estimate is fragile, for two reasons. First, the switch moves slowly: its effective sample size is between #num(least(factors, "switch_ess"), 0) and #num(largest(factors, "switch_ess"), 0). Second, a large height can offset a small switch. With all three data sets, widening the bin to #chains.windows.wide_bin reverses the choice in #in-words(reversed.len()) provinces, although their Weibull terms never come near zero.

We therefore also estimate the ratio from the product of switch and height, which is the size of the Weibull term (@drc-ratios). The chains show that the data constrain this product: the logarithms of its two factors have a median correlation of #num(chains.switch_height_correlation, 2), where the prior has none. We count the draws in which it is under #num(chains.windows.height, 3), a window with the same prior probability as the narrow bin. We read a chain as supporting the constant model if both estimates exceed 1 by two Monte Carlo errors, and the Weibull model if the product never enters the window. Any other chain leaves the choice unsettled.

#let large = chains.serology_large_term
The draft also says that sera alone prefer the constant model everywhere. The published chains cannot show that. In those from sera alone the switch only repeats its uniform prior: the two distribution functions are at most #num(chains.serology_switch_from_uniform, 2) apart. And in about #pct(large.least_share_of_draws) or more of each chain's draws, the stored Weibull term alone would infect over #pct(large.share) of children by age #large.age. Yet the mean log-likelihood of those draws is within #num(large.largest_gap, 2) of that of the others. We infer that the term was left out of these fits. Their vaccination term was not: the distribution function of its scale is at least #num(chains.serology_vaccination_scale_from_prior, 2) from its prior's in every province.

#let word(model) = upper(model.first()) + model.slice(1)
#let ratio(row, key) = if float(row.at(key)) == 0 [0 (#num(row.at(key + "_error"), 1))] else { pm(row, key) }
#data-table(
  ([Data], [Province], [The draft], [The chain], [Narrow bin], [Wide bin], [Product], [Least product], [ESS]),
  factors.enumerate().map(((i, row)) => (
    if calc.rem(i, chains.names.len()) == 0 { subsets.at(row.subset) } else [],
    names((row,)),
    word(row.drafted),
    if row.supported in (row.drafted, "unsettled") { word(row.supported) } else { strong(word(row.supported)) },
    ..("ratio", "ratio_wide_bin", "ratio_height").map(key => ratio(row, key)),
    num(row.least_height, 2),
    num(row.switch_ess, 0),
  )),
  [Savage–Dickey ratios from the authors' chains, with Monte Carlo errors. A ratio above 1 favours the constant model. Where no draw is in the window, the brackets hold the ratio that one independent draw would give, so a 0 only means that the ratio is at most a few times that. Bold marks a chain that goes against the draft. ESS is the effective sample size of the switch.],
  labels: 4,
) <drc-ratios>

=== Convergence

#let checks = their("diagnostics")
#let used = checks.filter(row => row.model == "constant" or where(checks, province: row.province, subset: row.subset).len() == 1)
The draft refers to a table of autocorrelation lengths and effective sample sizes that it does not contain. @drc-chain-checks supplies it. Of the #used.len() chains behind the figures, #used.filter(row => float(row.min_ess) < 400).len() have under 400 effective draws of some parameter, and the fewest is #num(least(used, "min_ess"), 0). For effectiveness the fewest is #num(least(used, "gamma_ess"), 0). The other #in-words(checks.len() - used.len()) chains serve only the choice of model.

#let kinds = (("all", "weibull"), ("all", "constant"), ("vaccination_cases", "weibull"), ("vaccination_cases", "constant"), ("serology", "constant"))
#data-table(
  ([Province], ..kinds.map(((subset, model)) => [#subsets.at(subset)\ #word(model)])),
  chains.names.pairs().map(((province, name)) => (name, ..kinds.map(((subset, model)) => {
    let found = where(checks, province: province, subset: subset, model: model)
    if found == () [–] else {
      let row = found.first()
      let cell = [#count(row.min_ess) / #num(row.max_autocorrelation_length, 1) / #num(row.max_rhat, 2)]
      if row in used { cell } else { emph(cell) }
    }
  }))),
  [The authors' chains: the least effective sample size, the longest autocorrelation length in stored rows, and the largest $hat(R)$ between parts of the chain, over the model's parameters and risk. Italics mark a chain that serves only the choice of model, and a dash one that the draft does not use.],
) <drc-chain-checks>

== Our fits to the authors' simulated surveys

#assert(largest(ours("chains"), "prior_gap") < 1e-3)
#let span(stream) = refit.sizes.at(stream).dedup().map(count).join(" to ")
#let poor = where(ours("predictive_checks"), stream: "cases").filter(row => float(row.p) < refit.settings.poor_fit)
The surveys hold #span("vaccination") vaccination records, #span("serology") sera and #span("cases") cases. Sera and vaccination records are binomial, with the model evaluated at each whole month of age. Cases are multinomial over years of age, with weights $(1 - e^(-f)) S$ at the end of each year, where $f$ is the monthly force of infection. The log prior that the chains store is that of the draft's Table I. As in the province chains, we keep the scale of vaccination under 100 months. @drc-refits sets our fits beside theirs.

The draft judges by eye that its curves fit these surveys well, and they do follow the broad shape (@drc-recovery\f–h). Yet the ages of the cases fail a posterior predictive check in #if poor.len() == 4 [all four] else [#in-words(poor.len()) of the four] surveys: with so many cases, small gaps are far beyond chance.

#data-table(
  ([Data], [True $gamma$], [Authors' mean], [Our mean], [Our 95% interval], [Take form: mean], [95% interval]),
  where(ours("effectiveness"), form: "hazard").enumerate().map(((i, row)) => {
    let take = where(ours("effectiveness"), form: "take", subset: row.subset, gamma: row.gamma).first()
    let ends(fit) = [#val(fit, "lower", 2)–#val(fit, "upper", 2)]
    (if calc.rem(i, 4) == 0 { subsets.at(row.subset) } else [], row.gamma, pm(row, "authors"), pm(row, "estimate"), ends(row), pm(take, "estimate"), ends(take))
  }),
  [Vaccine effectiveness in the authors' simulated surveys, with Monte Carlo errors: their fits and ours in the hazard form, and ours in the take form.],
) <drc-refits>
