#import "common.typ": *

#let rate = toy.convergence.posterior
#let (fewest, most) = (toy.settings.cohorts.first(), toy.settings.cohorts.last())
#let distance(method, cohorts, digits) = num(cell(method, "wasserstein", cohorts).estimate, digits)
*The cohort approximation #if rate.first_order [converges as claimed] else [converges more slowly than claimed].* The median Wasserstein distance from the exact posterior falls from #distance("exact", fewest, 2) to #distance("exact", most, 5) as the cohorts a year rise from #fewest to #most, an overall order of #num(rate.order, 1) (@poland-toy). The paper's Table 1 rests on one sample that it does not print, so we can only ask whether its values are likely ones. Of its #claims("poland.table1.").len() values, #tally("poland.table1.", "consistent") lie within the central 95% of our samples once we add the Monte Carlo error of the paper's runs (@poland-table1). That error alone gives a distance of about #distance("as_measured", most, 3), so the table's last rows say little about the order of convergence, as the paper notes of its last.#if claim("poland.toy.accepts_a_tenth").verdict == "differs" [ We do not find its acceptance rate of #pct(toy.settings.paper.accepted) for the exact model, where the same step gives us #pct(toy.posterior.accepted.estimate).]

#plot("poland_toy", "posteriors")[The toy study, on simulated data. (a) Posteriors of our first sample, on a grid and by Algorithm 1; the dashed vertical line is the truth. (b) The median distance over samples with its central 95%, the median with the paper's Monte Carlo error added, and the printed values.] <poland-toy>

#if b19 == none { not-run[The fit to the B19 sera] } else [
  #let (full, holdout) = (b19.fits.full, b19.fits.holdout)
  #let span = b19.design.last_year - b19.design.first_year + 1
  #let (year, held) = (b19.settings.holdout, b19.prediction.cycle)
  #let top = highest(b19, "mean_foi")
  #let trend = cycle(full).estimate > 2 * span
  *#if trend [On the B19 sera the wave cannot be told from a trend.] else [The B19 sera give a cycle of about #num(cycle(full).estimate, 0) years.]* Its median length is #interval(cycle(full), 0) years (95% interval), against #span years of surveys (@poland-overview).#if trend [ So slow a wave mainly says that older and younger birth cohorts met different forces of infection, which the model can hardly tell from a difference between ages.] Its Bayes factor over no change in time is #bayes-factor(full). The force of infection is highest at ages #ages(top), at #interval(full.estimates.at("mean_foi" + top), 2) a year over a whole cycle, or #interval(full.estimates.at("foi" + top), 2) with no cycle.#if top == b19.groups.first() [ That peak needs care: the model has no other way to explain positive results in the youngest children, such as false positives or maternal antibody that lingers.]#flagged(b19)

  Without #year the median length is #num(cycle(holdout).estimate, 1) years and the Bayes factor #bayes-factor(holdout)#if calc.abs(calc.ln(cycle(holdout).estimate / cycle(full).estimate)) > calc.ln(2) [: one survey year decides which cycle is seen]. That fit leaves #held.outside of the #held.points ages of #year outside the 90% predictive interval#if held.outside > 0 [, #if held.below == held.outside [all] else [#held.below] of them below it], where chance would leave at most #num(0.1 * held.points, 1) on average.#if held.outside_error > 0.3 [ An age lies so near the edge that the count can differ by one between runs.] The model with no cycle leaves #b19.prediction.constant.outside.

  #plot("poland_b19", "overview")[Parvovirus B19 in Poland. (a) The youngest group's force of infection (median and 95% interval); the survey years are grey. (b) The cycle's length, with and without #year. (c) #year predicted from the other years.] <poland-overview>
]

#let full = varicella.fits.full
#let top = highest(varicella, "level")
#let estimate(kind) = interval(full.estimates.at(kind + top), 2)
#if stand-in [
  #let truth = varicella.truth
  *The varicella estimates cannot be checked,* but the synthetic stand-in shows what a survey of this size can tell. With a true cycle of #truth.cycle_years years, it gives a length of #interval(cycle(full), 1) years, and a Bayes factor of #bayes-factor(full) for any cycle at all. At ages #ages(top) the mean force is #estimate("mean_foi") for a true #num(truth.at("mean_foi" + top), 3), and the level #estimate("level") for a true #truth.at("level" + top). The level trades off against $gamma_3$, so it leans on that parameter's prior.
] else [
  *On the varicella sera,* #tally("poland.varicella.", "reproduced", "reproduced-with-erratum") of #claims("poland.varicella.").len() claims reproduce. The level is highest at ages #ages(top), at #estimate("level"), where the mean force is #estimate("mean_foi") a year. The cycle's length peaks at #modes(full), and its Bayes factor is #bayes-factor(full). Of #varicella.prediction.cycle.points ages in #varicella.settings.holdout, #varicella.prediction.cycle.outside fall outside the 90% predictive interval.
]#flagged(varicella)
