#import "/manuscript/lib.typ": *

== Question

The exercise @exercise asks how fast rubella spread in the UK and China, judging by the share seropositive at each age, and how transmissible measles is in a teaching series of case counts, which is almost surely simulated. We ask whether its answers reproduce, and how much they owe to its method, least squares.

== Method

In the _catalytic_ model, the share of people aged $a$ who have been infected is $1 - exp(-H(a))$, where $H$ is the integral over age of the force of infection $lambda$. The exercise fits it by least squares on unweighted proportions. Its $lambda$ is constant, constant after a spell of maternal immunity, or constant within two age groups. From a constant $lambda$ and a life expectancy $L$ it derives $R_0 = L lambda$, the number of people whom one case infects when all are susceptible. It also fits the transmission rate of an _SEIR_ model, in which people pass from susceptible to exposed, infectious and recovered, to weekly measles counts. We repeat each fit, and set beside it one by binomial or Poisson likelihood.

#if not was-run("catalytic") { not-run[The catalytic study] } else [
  #let n = numbers("catalytic")
  #let constant(data, method) = n.fits.at(data).constant.at(method).constant
  #let r0(data, method) = num(constant(data, method).r0.estimate, 1)
  #let foi(data, method) = constant(data, method).foi
  #let deviance(data) = [#count(constant(data, "mle").deviance) on #count(constant(data, "mle").freedom)]
  #let bend = claim("catalytic.china.age_of_change")
  #let computed = claims("catalytic.").filter(
    row => row.counted == "true" and row.kind == "number" and not row.id.ends-with("age_of_change"),
  )
  #let matching = computed.filter(row => row.verdict.starts-with("reproduced"))
  #let seir = n.fits.measles.seir.lsq.seir

  == Results

  *We obtain #if matching == computed [all] else [#matching.len() of the] #computed.len() numbers that the exercise computes,* those of the SEIR fit with the erratum below. Least squares gives a force of infection of #num(foi("uk", "lsq").estimate, 4) a year in the UK and #num(foi("china", "lsq").estimate, 4) in China, and so an $R_0$ of #r0("uk", "lsq") and #r0("china", "lsq") (@catalytic-overview).#if bend.verdict == "differs" [ One judgement by eye differs. The exercise sees China's force of infection change at about age #bend.published, while two joined lines fitted to the same plot bend at #num(n.china.bend, 1), between widely spaced ages.]

  *These numbers depend on the method.* Binomial likelihood gives rates, with 95% intervals, of #interval(foi("uk", "mle"), 3) in the UK and #interval(foi("china", "mle"), 3) in China, which takes China's $R_0$ to #r0("china", "mle"). The two methods should agree when the model is right, and a right model leaves a deviance near its degrees of freedom. The constant rate leaves a deviance of #deviance("uk") degrees of freedom in the UK, and of #deviance("china") in China. Likelihood gives great weight to the few adults who are still seronegative, whom a high constant rate makes very unlikely, while least squares all but ignores them. An $R_0$ from either fit is thus only a rough summary.

  #plot("catalytic", "overview")[(a, b) Rubella seroprevalence by age, with a constant force of infection fitted by least squares and by binomial likelihood, and two rates fitted by least squares. (c) Weekly measles counts, with the SEIR model fitted to them as incidence (new cases) and as prevalence (people infectious).] <catalytic-overview>

  == Errors in the source

  *The SEIR counts are new cases.* The exercise says that it fits the number of people who are infectious at each time. Doing so gives an $R_0$ of #num(n.measles.as_prevalence.r0, 2), against the printed #claim("catalytic.seir.r0").published. Taking the counts as the people who become infectious each week, as their file's name suggests, gives #num(seir.r0.estimate, 3)#if claim("catalytic.seir.r0").verdict == "reproduced-with-erratum" [. That is within our tolerance of #pct(float(claim("catalytic.seir.r0").tolerance) / float(claim("catalytic.seir.r0").published), digits: 1), so the error is in the wording and not in the result]. The counts add up to #count(n.measles.cases) in a population of #count(n.settings.seir.population), so we take them for teaching data and not for an observed outbreak.

  *The UK ages may be a year too low.* The same counts appear in the serosv package @serosv with every age one year higher, and we cannot tell from the files which is right. The higher ages lower the least-squares rate to #num(foi("uk_hens", "lsq").estimate, 4), and $R_0$ to #r0("uk_hens", "lsq").
]
