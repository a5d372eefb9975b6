#import "common.typ": *

#let s = varicella.settings

== Question

Sera collected over several years might show how the force of infection changes over time as well as with age. Gwiazda, Miasojedow and Rosińska @gwiazda develop a Bayesian method for this, test it on a toy model, and apply it to varicella in Poland, where they find a cycle of some years. Their varicella sera are not public#if not stand-in [, but were supplied for this run]. We ask whether the method behaves as claimed, and what it can learn from real sera of the same design.

== Method

The force of infection at time $t$ and age $a$, and the share $q$ of people who are still susceptible, are

$ lambda(t, a) = alpha_i (sin(gamma_1 t + gamma_2) + 1 + gamma_3), quad q(t, a) = exp(-integral_0^a lambda(t - a + s, s) dif s). $ <poland-model>

There is one _level_ $alpha_i$ for each of the ages #listed(varicella.groups.map(ages)), and no infection before them. The wave has a phase $gamma_2$, a baseline $gamma_3$ and a _cycle_ of $2 pi slash gamma_1$ years.
#let prior(name) = {
  let stated = s.priors.at(name, default: (distribution: "default"))
  if stated.distribution == "exponential" and "mean" in stated [exponential with mean #stated.mean] else [as set in `params.yaml`]
}
The prior of each level is #prior("level") a year, that of $gamma_1$ is #prior("angular_frequency"), and that of $gamma_3$ is #prior("baseline"). The phase is uniform.

The number positive in each year of age and calendar year is binomial, with the mean of $1 - q$ over that cell as its probability. The authors estimate that mean from #s.paper.draws random points a person. Their _Algorithm 1_ is a Metropolis sampler that remains exact with such an estimate, and their _Algorithm 2_ adds parallel tempering, in which chains at several "temperatures" help each other between modes. We implement both (@poland-agreement). #if s.sampler == "paper" [The fits below use Algorithm 2.] else [The fits below compute the mean by Gauss–Legendre quadrature, which is far cheaper, and use the sampler of @sampling.] We add a model with no cycle for comparison.

The paper also approximates continuous births by a few birth cohorts a year, and measures the error of that on a toy model whose one parameter is the wave's frequency. We compute those posteriors on a grid, for #count(toy.settings.samples) simulated samples. For real data we use Polish sera tested for parvovirus B19 @mossong2008 @serosv.#if b19 != none [ These #count(b19.design.sera) results come from the same years and ages as the paper's #count(claim("poland.varicella.sera").published), and probably from the same sera.] B19 is another virus, so they check none of the varicella estimates.#if stand-in [ A synthetic stand-in for varicella is fitted in @poland-varicella.]

== Results <poland-results>

#let rate = toy.convergence.posterior
#let (fewest, most) = (toy.settings.cohorts.first(), toy.settings.cohorts.last())
#let distance(method, cohorts, digits) = val(cell(method, "wasserstein", cohorts), "estimate", digits)
#let whole = toy.table1
*The cohort approximation #if rate.first_order [converges as claimed] else [converges more slowly than claimed].* The paper claims first order: the error is at most proportional to one over the number of cohorts, though it need not fall at every doubling. It measures the error by the Wasserstein distance, which is how far, on average, the approximate posterior must be moved to give the exact one. Its median over our samples falls from #distance("exact", fewest, 2) to #distance("exact", most, 5) as the cohorts a year rise from #fewest to #most, an overall order of #val(rate, "order", 1) (@poland-toy).

*Its Table 1 is #claim("poland.table1").verdict with our simulation.* That table rests on one sample that is not printed, so we can only ask whether it is a likely outcome. After adding the Monte Carlo error of the paper's runs to our samples, #whole.outside ± #num(whole.outside_error, 0) of its #whole.values values lie outside our central 95% (@poland-table1). At least as many do so in #num(100 * whole.p, 0) ± #pct(whole.p_error) of our own tables, and the test rejects below 5%#if calc.abs(whole.p - 0.05) < 2 * whole.p_error [, so this verdict is a close call]. Monte Carlo error alone gives a distance of about #distance("as_measured", most, 3), so the table's last rows say little about convergence, as the paper notes of its last.#if claim("poland.toy.accepts_a_tenth").verdict == "inconsistent" [ We do not find its acceptance rate of #pct(toy.settings.paper.accepted): with the exact model and its step size, Algorithm 1 accepts #val-pct(toy.posterior.accepted, "estimate") of its proposals.]

#let bias = cell("exact", "mean_difference", 1)
#if bias != none [
  #let sd = toy.posterior.sd
  #let does(key) = if float(bias.at(key)) > sd.estimate [does] else [does not]
  *Whether one cohort a year biases the estimate "severely" depends on the reading.* The test that we fixed first asks for a bias above the posterior's standard deviation in the median sample. That bias is #num(bias.estimate, 2) ± #num(bias.estimate_error, 2) and the standard deviation #num(sd.estimate, 2) ± #num(sd.estimate_error, 2), so the claim #does("estimate") pass#if calc.abs(float(bias.estimate) - sd.estimate) < 2 * calc.norm(float(bias.estimate_error), sd.estimate_error) [, though other samples could reverse so narrow a margin]. But the paper says only that the mean "may" be biased, and in the worst 2.5% of samples the bias exceeds #val(bias, "upper", 1), so in that sense it #does("upper") hold. We chose this second reading after seeing the first result, and count only the first.
]

#plot("poland_toy", "posteriors")[The Polish toy study, on simulated data. (a) Posteriors of our first sample, computed on a grid (lines) and sampled by Algorithm 1 (grey). The dashed vertical line is the truth. (b) The median distance over samples with its central 95%, the median with the paper's Monte Carlo error added, and the paper's printed values.] <poland-toy>

#if b19 == none { not-run[The fit to the B19 sera] } else [
  #let (full, holdout) = (b19.fits.full, b19.fits.holdout)
  #let (year, held) = (b19.settings.holdout, b19.prediction.cycle)
  #let top = highest(b19, "mean_foi")
  *#if is-trend(b19) [On the B19 sera, the fitted wave is too slow to be seen as a cycle.] else [The B19 sera give a cycle.]* The cycle's median length is #val(cycle(full), "estimate", 0) years (95% interval #val(cycle(full), "lower", 0)–#val(cycle(full), "upper", 0)), against #years-surveyed(b19) years of surveys (@poland-overview).#if is-trend(b19) [ So slow a wave mainly says that older and younger birth cohorts met different forces of infection, which the model can hardly tell from a difference between ages.] Its Bayes factor over the model with no cycle is #bayes-factor(full). The force of infection is highest at ages #ages(top), at #interval(full.estimates.at("mean_foi" + top), 2) a year over a whole cycle.#if top == b19.groups.first() [ That peak needs care: the model has no other way to explain positive results in the youngest children, such as false positives or maternal antibody that lingers.]#flagged(b19)

  As the paper does for varicella, we refit without the last year, #year, and predict it. The median length is then #val(cycle(holdout), "estimate", 1) years and the Bayes factor #bayes-factor(holdout)#if calc.abs(calc.ln(cycle(holdout).estimate / cycle(full).estimate)) > calc.ln(2) [, so one survey year decides which cycle is seen]. Of the #held.points ages sampled in #year, #outside(held) lie outside the 90% predictive interval, where chance would leave about #num(0.1 * held.points, 0). The model with no cycle leaves #outside(b19.prediction.constant) outside.

  #plot("poland_b19", "overview")[Parvovirus B19 in Poland, fitted by #sampler(b19). (a) The youngest group's force of infection (median and 95% interval). The survey years are grey. (b) The cycle's length, with and without the sera of #year. (c) Seroprevalence in #year, predicted from the other years.] <poland-overview>
]

#[
  #let found = numbers("calibration_poland")
  #let run = found.settings
  *A shortened run of Algorithm 2 on the B19 sera #if found.converged [converges] else [does not converge].* We kept the paper's #run.temperatures temperatures, and ran #run.replicas independent copies for #count(run.iterations) steps with #run.draws random points a person, where the paper has #count(s.paper.iterations) steps and #s.paper.draws points. Its $hat(R)$ reaches #num(found.rhat, 2), and its least effective sample size is #count(found.ess). Its posterior means of #found.parameters quantities differ from those by quadrature by at most #num(found.largest_gap, 1) Monte Carlo errors (@poland-algorithm2).#if not found.converged [ Those errors are wide, so this is a weak check, and it does not show how the paper's far longer run mixed.] #stale-note("calibration_poland")
]

#if not stand-in [
  #let full = varicella.fits.full
  #let top = highest(varicella, "level")
  *On the varicella sera,* #tally("poland.varicella.", "reproduced", "reproduced-with-erratum") of #claims("poland.varicella.").len() claims reproduce. The level is highest at ages #ages(top), at #interval(full.estimates.at("level" + top), 2). The cycle's length peaks at #listed(full.sampler_modes.map(peak)), and its Bayes factor is #bayes-factor(full). Of #varicella.prediction.cycle.points ages in #s.holdout, #outside(varicella.prediction.cycle) lie outside the 90% predictive interval.#flagged(varicella)
]

== Errors in the source <poland-errors>

#let e = numbers("poland_equations")
Three statements, as our copy has them, disagree with the paper's own model. That copy's formulas were extracted by machine, so a discrepancy in a formula may be the copy's. We have not seen the authors' code, and cannot tell whether any of the three reached their estimates. Our examples use the parameters of the varicella stand-in.

*The closed form for $q$ takes each factor at the wrong time.* The paper's section 4 builds $q$ as a product over age groups, with every factor taken at the time of the test. Each must be taken when the cohort passed through that age group (@poland-closed-form). In our example the form that we read is off by up to #num(e.product.printed, 2) in $q$, while ours #if e.product.ours < 1e-8 [agrees with numerical integration to eight decimals] else [is off by #e.product.ours]. #if b19 != none [On the B19 sera it moves the levels by up to #val(b19.fits.as_printed, "level_shift", 1) posterior standard deviations, taken as half the central 68% because the posterior has a long tail.]#if not stand-in [ On the varicella sera it puts the cycle's modes at #listed(varicella.fits.as_printed.sampler_modes.map(peak)).]

*A positive result is given the probability $q$,* the share still susceptible. Seroprevalence would then fall with age, from #pct(e.susceptible.youngest) to #pct(e.susceptible.oldest) in our example. We use $1 - q$.

*The level $alpha_i$ is called the force of infection averaged over time.* That average is $alpha_i (1 + gamma_3)$, so the printed #claim("poland.varicella.preschool_level").published a year for preschool children would understate it.#if b19 != none [ On the B19 sera, $gamma_3$ is #interval(b19.fits.full.estimates.baseline, 1).]
