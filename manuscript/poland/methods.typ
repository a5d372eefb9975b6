#import "common.typ": *

#let s = varicella.settings
Gwiazda, Miasojedow and Rosińska @gwiazda let the force of infection vary with both time $t$ and age $a$,

$ lambda(t, a) = alpha_i (sin(gamma_1 t + gamma_2) + 1 + gamma_3), quad q(t, a) = exp(-integral_0^a lambda(t - a + s, s) dif s), $ <poland-model>

with a level $alpha_i$ for each of the ages #listed(varicella.groups.map(ages)), and no infection before them. The susceptible share $q$ has a closed form. A count is binomial, with the mean of $1 - q$ over its year of age and calendar year. The authors estimate that mean from #s.paper.draws random points a person, inside pseudo-marginal samplers (their Algorithms 1 and 2). We implement both, and check them against Gauss–Legendre quadrature (@poland-agreement). The fits below use #if s.sampler == "paper" [Algorithm 2] else [quadrature, which is far cheaper]. We add a model with no cycle, and compare the two by bridge sampling.

The paper also replaces continuous births by a few cohorts a year, and measures the cost on a toy model with one parameter. We compute those posteriors on a grid, for #count(toy.settings.samples) simulated samples. Its varicella results are not public#if stand-in [, so we fit a synthetic stand-in, which checks code only] else [, but were supplied for this run]. We also fit real Polish sera tested for parvovirus B19, from the data of Mossong and colleagues that serosv distributes @serosv.#if b19 != none [ These #count(b19.design.sera) results come from the same years and ages as the paper's #count(claim("poland.varicella.sera").published), and probably from the same sera.] B19 is another virus, and checks none of the varicella estimates.
