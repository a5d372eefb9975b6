#import "common.typ": *

== Priors

#let described = (
  vaccine_effectiveness: ([Effectiveness $gamma$], [Table I]),
  foi_constant: ([Constant rate $c$], [Ours]),
  foi_height: ([Infection height $eta_f$], [Table I, times the switch]),
  foi_shape: ([Infection shape $beta_f$], [Table I]),
  foi_scale: ([Infection scale $alpha_f$], [Table I; the authors' chains]),
  vaccination_height: ([Vaccination height $eta_v$], [Table I]),
  vaccination_shape: ([Vaccination shape $beta_v$], [Table I]),
  vaccination_scale: ([Vaccination scale $alpha_v$], [Table I; the authors' chains]),
)
The next two sections use the priors of @drc-priors. The _wide_ set follows the draft's Table I, and the _bounded_ set follows the authors' fits to the provinces. #if ran [#assert(chains.prior_gap < 1e-3 and chains.table_i_gap > 1)The log prior that those chains store shows that their scale of infection was #chains.foi_scale_prior in months, and not as in Table I. Their scales reach #num(chains.largest_foi_scale, 0) months for infection and #num(chains.largest_vaccination_scale, 0) for vaccination, and no further. #let limit = chains.foi_scale_limit;The bounded set also keeps the scale of infection above #limit.months months, as their chains from sera alone do: there its least value is #num(limit.serology_least, 2), where that prior would put about #num(limit.serology_expected_under, -1) draws under the limit. Not every fit had this limit, since #in-words(limit.chains_under) of the #chains.chains chains go under it, down to #num(chains.least_foi_scale, 1). The stored log prior does not depend on $c$, so its prior was flat over the values drawn.] The prior of $c$ in both sets is ours. A uniform switch times the draft's height is exactly exponential, so we use one height with that prior.

#data-table(
  ([Parameter], [Wide], [Bounded, where it differs], [From]),
  rows("drc_draft", "priors").map(row => (
    described.at(row.parameter).first(),
    row.wide,
    if row.bounded == row.wide [] else { row.bounded },
    described.at(row.parameter).last(),
  )),
  [Priors, with ages in years where the draft has months.],
  labels: 4,
) <drc-priors>
