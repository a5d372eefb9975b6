#import "common.typ": *

The source is an unpublished draft, and its authors may well have meant to revisit these points. The mismatch between its simulated and its fitted effectiveness is described in @drc-bias-section.

=== A factor that may be missing from risk <drc-risk-error>

#let right = n.risk_ratio.risk
#let wrong = n.risk_ratio.risk_without_factor

The rate $W'(a)$ carries a factor $beta slash alpha$. The draft's equation 3 has that factor on the integral but then absorbs it into $eta$, so its likelihood is unaffected. The authors' plotting code @sampsoncode, however, appears to leave it out of the rate. With ages in months, that would multiply the Weibull part of risk by $alpha slash beta$ and leave the constant part alone. #if n.headline.weibull_provinces > 0 [On #records it inflates the risk of the Weibull provinces a median #num(n.risk_inflation, 0) times.] The draft selects the constant model wherever it fits serology alone, so only its fits with cases would be inflated. Repeating the omission takes the median ratio of risk from vaccination and cases to risk from serology from #num(right, 2) to #num(wrong, 1) (@drc-risk-inflated). #if right < 1 and wrong >= n.criteria.drastic_ratio [That is enough to turn a fall into the drastic rise that the draft reports#if synthetic [, though only the real records can show that it did].]

=== Nesting, and smaller points

The draft says that the Weibull model becomes the constant one at $alpha = 1$, and bases its Bayes factor on that. It does so only at $eta_f = 0$. The authors' code is sound here: it multiplies $W_f$ by a uniform switch, and tests the switch at zero. The switch times the gamma-distributed height is exactly exponential, so we use one height with that prior. The code also bounds both scales, which the draft's Table I does not (@drc-priors).

The text announces #in-words(claim("drc.draft.constant_provinces").published) provinces with a constant force of infection and names #in-words(draft.constant_provinces.len())\; an earlier draft names #listed(draft.constant_provinces_earlier). It says that the prior of $gamma$ peaks around #claim("drc.draft.prior_peak").published, where that of Table I peaks at #num(draft.prior_peak, 2). It writes IgM, a marker of recent infection, where IgG must be meant. The caption of its Figure 1 says "vaccination and serology" for the fit that leaves serology out.
