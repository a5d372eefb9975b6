#import "/manuscript/lib.typ": *

#if not was-run("catalytic") { not-run[The catalytic study] } else [
  #let n = numbers("catalytic")
  #let constant(data, method, variant: "constant") = n.fits.at(data).at(variant).at(method).constant
  #let r0(data, method) = num(constant(data, method).r0.estimate, 1)
  #let foi(data, method, ..variant) = constant(data, method, ..variant).foi
  #let gain(data) = count(
    constant(data, "mle").minus2_loglik - n.fits.at(data).two_groups.mle.piecewise.minus2_loglik,
  )
  #let deviance(data) = [#count(constant(data, "mle").deviance) on #count(constant(data, "mle").freedom)]
  #let bend = claim("catalytic.china.age_of_change")

  Of the #claims("catalytic.").len() claims taken from the exercise and from serosv, #tally("catalytic.", "reproduced") reproduce as stated and #tally("catalytic.", "reproduced-with-erratum") with an erratum that concerns the SEIR fit.#if bend.verdict == "differs" [ One judgement by eye differs: the exercise sees China's force of infection change at about #bend.published years, and a fitted bend lies at #num(n.china.bend, 1), between widely spaced ages.] Least squares gives a force of infection of #num(foi("uk", "lsq").estimate, 4) a year in the UK and #num(foi("china", "lsq").estimate, 4) in China, and so an $R_0$ of #r0("uk", "lsq") and #r0("china", "lsq") (@catalytic-overview).

  These numbers depend on the method as well as on the data. Binomial likelihood gives rates, with 95% intervals, of #interval(foi("uk", "mle"), 3) and #interval(foi("china", "mle"), 3), which takes China's $R_0$ to #r0("china", "mle"). The two methods should agree when the model is right. The constant rate leaves a deviance of #deviance("uk") degrees of freedom in the UK and of #deviance("china") in China, where a right model would leave about one a degree. A second rate from age #n.settings.at("break") lowers $-2 log L$ by #gain("uk") in the UK and by #gain("china") in China. Likelihood gives great weight to the few adults who are still seronegative, whom a high constant rate makes very unlikely, while least squares all but ignores them. An $R_0$ from either fit is thus a rough summary, and its interval leaves out the larger doubt, which is the model's.

  #plot("catalytic", "overview")[(a, b) Rubella seroprevalence by age, with a constant force of infection fitted by least squares and by binomial likelihood, and two rates fitted by least squares. (c) Weekly measles counts, with the SEIR model fitted to them as incidence and as prevalence.] <catalytic-overview>
]
