// What the abstract, the table of data and the discussion say of the Congolese study.
#import "common.typ": *

#let abstract = if ran {
  let change = chains.risk_ratio
  [A draft on measles in the DR Congo concludes that case and vaccination records reveal a far higher risk of infection than sera alone. Its authors' own posterior draws show the reverse, once a factor that their plotting code omits is restored. Risk from the records is then a median #val(change.risk, "median", 2) times risk from sera, and not about #val(change.risk_as_plotted, "median", 1) times, and it is the lower of the two in #change.risk.falls of #chains.names.len() provinces. This assumes that only their plots omit the factor, and the ratio depends on their priors. On the draft's four simulated surveys, its underestimate of vaccine effectiveness comes from how effectiveness enters its model: changing that takes the mean error from #signed-val(refit.headline, "bias_hazard", 2) to #signed-val(refit.headline, "bias_take", 3), though it need not remove the bias in a growing population.]
}

#let conclusion = if ran [In the DR Congo draft, the finding that vaccine effectiveness differs widely between provinces follows from the authors' fits, and the finding that cases reveal a higher risk does not. The bias that the draft accepts as the price of its Weibull curves disappears from its simulated surveys when effectiveness is fitted as the share of doses that take.]

#let limits = [For the Congolese provinces we rely on the authors' chains: we cannot tell whether those fit the records, or what the take form would give there. The corrected ratio of risks also depends on the priors, because sera alone cannot tell infection from vaccination. With smaller surveys, or in a growing population, the take form need not remove the bias (@drc-simulator).]

#let data = (
  ([The authors' chains for each province @sampsoncode], "drc_authors"),
  ([Their four *simulated* surveys, with their chains], "drc_refit"),
  ([Sera, vaccination records and cases by province (supplement only)], "drc"),
  ([Our own simulated epidemic (supplement only)], "drc_simulation"),
)
