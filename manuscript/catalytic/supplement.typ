#import "/manuscript/lib.typ": *

#if not was-run("catalytic") { not-run[The catalytic study] } else [
  #let n = numbers("catalytic")
  #let split = n.settings.at("break")
  #let surveys = ("uk", "uk_hens", "china")

  @catalytic-fits holds the numbers that the exercise asks for, and @catalytic-questions and @catalytic-seir its plots. At the first guess of #n.settings.first_guess a year the $L^2$ error, the root of the sum of squares, is #num(n.uk.l2_at_guess, 4) in the UK and #num(n.china.l2_at_guess, 4) in China. In the UK, #n.uk.residuals.young.above of the #n.uk.residuals.young.of points under age #split lie above the least-squares curve, and #n.uk.residuals.old.above of the #n.uk.residuals.old.of older ones. Two joined lines fitted to $-ln("susceptible share")$ bend at #num(n.uk.bend, 1) years in the UK and at #num(n.china.bend, 1) in China. With maternal immunity for #n.settings.maternal years, least squares keeps the youngest row, as the exercise does. The likelihood leaves it out, since the model gives its positive results no chance.

  #let line(label, method, variant, parameter, digits, times: 1) = (
    label,
    if method == "lsq" [Least squares] else [Binomial],
    ..surveys.map(data => {
      let found = n.fits.at(data).at(variant).at(method).values().first().at(parameter)
      if type(found) != dictionary { return num(found, digits) }
      interval(found.pairs().map(((key, x)) => (key, if x != none { times * x })).to-dict(), digits)
    }),
  )
  #let both(label, ..rest) = (line(label, "lsq", ..rest), line([], "mle", ..rest))
  #data-table(
    ([Quantity], [Method], [UK], [UK, ages + 1], [China]),
    (
      line([$L^2$ error of a constant rate], "lsq", "constant", "l2_error", 4),
      ..both([Constant rate], "constant", "foi", 4),
      ..both([Mean age of infection], "constant", "mean_age_of_infection", 2),
      ..both([$R_0$], "constant", "r0", 2),
      ..both([Herd-immunity threshold (%)], "constant", "herd_immunity_threshold", 1, times: 100),
      ..both([Rate after maternal immunity], "maternal", "foi", 4),
      ..both([Rate under #split], "two_groups", "foi[0-" + str(split) + "]", 4),
      ..both([Rate from #split], "two_groups", "foi[" + str(split) + "+]", 4),
    ),
    [Rubella: forces of infection per year and what follows from them, with 95% intervals that assume the model. Life expectancy is #n.settings.life_expectancy years. The surveys hold #count(n.people.uk) (UK) and #count(n.people.china) (China) people.],
    labels: 2,
  ) <catalytic-fits>

  #plot("catalytic", "questions", placement: none)[The exercise's serological plots: (a, b) questions 1 to 6, (c, d) question 9, (e, f) question 10 and (g, h) question 11. A constant force of infection would put the points of (e, f) on a line through the origin.] <catalytic-questions>

  #let seir(method) = n.fits.measles.seir.at(method).seir
  The SEIR model, fitted to incidence by least squares, has a transmission rate of #num(1e5 * seir("lsq").transmission_rate_per_day.estimate, 3) $times 10^(-5)$ a day, an $R_0$ of #interval(seir("lsq").r0, 2) and a herd-immunity threshold of #pct(seir("lsq").herd_immunity_threshold.estimate, digits: 2). Poisson likelihood gives an $R_0$ of #interval(seir("poisson").r0, 2). Its residual variance is #num(seir("poisson").dispersion, 1) times the Poisson variance, and the intervals allow for that.

  #plot("catalytic", "seir", placement: none)[Question 12. (a) Weekly counts, and the model fitted to them as incidence and as prevalence. (b) The compartments of the first fit.] <catalytic-seir>

  #let compared = ("bulgaria", "uk_hens").map(data => n.fits.at(data).hazards.mle)
  #let titled(name) = upper(name.first()) + name.slice(1)
  #let best(models) = {
    let name = models.keys().find(name => models.at(name).selected)
    if name in ("farrington", "weibull") { titled(name) } else { name }
  }
  @catalytic-hazards and @catalytic-hazard-plot compare six hazards (forms of the force of infection by age) on two surveys that the serosv package @serosv fits after Hens and colleagues @hens2012: hepatitis A in Bulgaria @keiding1991 and rubella in the UK. Farrington's hazard, $lambda(a) = (alpha a - gamma) e^(-beta a) + gamma$, rises to a peak and then falls to the long-run rate $gamma$. These fits check our code against another package, and are in none of our totals. AIC selects the #best(compared.first()) model for hepatitis A and the #best(compared.last()) model for rubella. The fitted hazards part most at the oldest ages, where few are left to infect.#if compared.first().farrington.foi_beta.estimate == none [ For hepatitis A the Farrington likelihood has no maximum: its peak shrinks towards birth, so only its long-run rate is estimated.] Of the #(claims("catalytic.hepatitis_a").len() + claims("catalytic.rubella").len()) values that serosv publishes, #(tally("catalytic.hepatitis_a", "reproduced") + tally("catalytic.rubella", "reproduced")) match ours. The published standard error of the constant hepatitis A rate is that of the expected information, #num(n.bulgaria.standard_error.expected, 6), where the Hessian gives #num(n.bulgaria.standard_error.observed, 6).

  #data-table(
    ([Hazard], [Parameters], [Hepatitis A: AIC], [BIC], [Deviance (df)], [Rubella: AIC], [BIC], [Deviance (df)]),
    compared.first().keys().map(name => (
      titled(name),
      compared.first().at(name).n_parameters,
      ..compared.map(models => {
        let fit = models.at(name)
        (num(fit.aic, 1), num(fit.bic, 1), [#num(fit.deviance, 1) (#count(fit.freedom))])
      }),
    )),
    [Binomial fits to hepatitis A in Bulgaria (#count(n.people.bulgaria) people) and rubella in the UK (the higher ages). The piecewise hazard changes at #split years. Degrees of freedom (df) count every age, however few were tested at it.],
  ) <catalytic-hazards>

  #plot("catalytic", "hazards", placement: none)[Six hazards fitted by binomial likelihood: (a, b) seroprevalence and (c, d) the force of infection.] <catalytic-hazard-plot>
]
