#import "common.typ": *

#let change = chains.risk_ratio
#let provinces = chains.names.len()
#let gammas = where(their("estimates"), subset: "all", quantity: "vaccine_effectiveness").sorted(key: row => float(row.estimate))
#let factors = their("bayes_factors")
#let fits(form, subset) = where(ours("effectiveness"), form: form, subset: subset)
#let truths = fits("hazard", "all").map(row => row.gamma)
// The wording below rests on these. They follow from files that are pinned by checksum.
#assert(change.risk.median < 1 and change.risk_as_plotted.median > 1)
#assert(holds("drc_refit", "simulation.biased_low") and not holds("drc_refit", "simulation.bias_from_weibull"))

#their-plot("risk")[The draft's Figure 4: risk in each province from three subsets of the data, as posterior medians with 95% intervals, and as maps. (a) As the authors' notebook computes it, without the factor $beta slash alpha$ of @drc-weibull. (b) From the same chains, with that factor and with Équateur's Weibull term. #from-chains] <drc-risk>

*The conclusion on risk reverses.* The draft compares risk from vaccination and case records with risk from sera alone. Computed as in the authors' notebook, the first is #pm(change.risk_as_plotted, "median") times the second in the median province, which is the draft's drastic rise (@drc-risk\a). But the notebook leaves a factor out of the force of infection (@drc-errors). With that factor the ratio is #val(change.risk, "median", 2), and risk falls in #change.risk.falls of the #provinces provinces (@drc-risk\b). #if change.risk.within_error.len() > 0 [That count goes by the estimates alone: in #listed(change.risk.within_error) the change is within Monte Carlo error.] Risk rises only in #listed(change.risk.rises). #if holds("drc_authors", "risk.ranking_changed_by_cases") and holds("drc_authors", "risk.unchanged_by_serology") [Two lesser conclusions survive: cases change the ranking of provinces by risk, and adding sera to the other two data sets changes risk little.]

#let compared = where(ours("effectiveness"), form: "hazard")
#let agreeing = where(compared, agrees: "True").len()
*We can repeat the fits to the simulated surveys.* Our log-likelihood equals the one that the authors stored, to within #num(calc.pow(10.0, calc.ceil(calc.log(largest(ours("chains"), "likelihood_gap")))), 6) at every row of their #in-words(compared.len()) chains. Our posterior mean of $gamma$ is within #in-words(refit.settings.agreement_errors) Monte Carlo errors of theirs in #if agreeing == compared.len() [all #in-words(agreeing)] else [#in-words(agreeing) of them] (@drc-refits). As the draft says, true values of #listed(truths) come back too low but in the right order, at #estimates(fits("hazard", "all")) (@drc-recovery\a).

*The form of effectiveness explains the bias.* The draft blames its Weibull curves, which cannot follow the two peaks of the simulated force of infection (@drc-recovery\d). But it simulates the take form, since a share $gamma$ of those who report a dose are protected, and it fits the hazard form. For the same $gamma$ the hazard form protects more children, so the fit lowers $gamma$ to match the sera. With the same curves and the take form, the estimates are #estimates(fits("take", "all")) (@drc-recovery\c). The mean bias goes from #signed-val(refit.headline, "bias_hazard", 3) to #signed-val(refit.headline, "bias_take", 3). This needs the sera: without them, the take form still gives values that are too low, #estimates(fits("take", "vaccination_cases")).

#their-plot("recovery")[The draft's Figure 1: its four simulated surveys, one colour for each true effectiveness $gamma$. (a, b) The authors' posteriors of $gamma$ with and without sera. (c) Our posterior means and 95% intervals in both forms. (d, e) The authors' mean rates, and the simulated ones (dashed). The simulated force of infection has no stated unit, and uses the right-hand axis. (f–h) Simulated data and the authors' fits, for the lowest and the highest $gamma$. All but (c) are drawn from their chains.] <drc-recovery>

#let (lowest, highest) = (gammas.first(), gammas.last())
#let lowered = holds("drc_authors", "immunity.most_lowered")
*Effectiveness differs widely between provinces.* It runs from #val(lowest, "estimate", 2) (95% interval #val(lowest, "lower", 2)–#val(lowest, "upper", 2)) in #names((lowest,)) to #interval(highest, 2) in #names((highest,)) (@drc-rates\c). As the draft says, #names((lowest,)) is very probably the lowest, and adding sera lowers the estimate of immunity in #if holds("drc_authors", "immunity.lowered_by_serology") [most] else [some] provinces, most of all in #lowered (@drc-seroprevalence). These values of $gamma$ are in the hazard form, so they are not the share of vaccinated children who are protected.

#their-plot("seroprevalence")[The draft's Figure 2, without the observed points. (a) The provinces of 1997–2015, with today's boundaries in black. (b) The share immune by age: the posterior mean from all three data sets, and the lowest and highest draw without sera. Ages are on a square-root scale. The draft uses the Weibull model for the provinces before the legend (in Équateur, only with sera) and the constant model for the rest. #from-chains] <drc-seroprevalence>

#let everything = where(factors, subset: "all")
#let against = everything.filter(row => row.selected != row.drafted)
#let for-constant = where(against, selected: "constant")
#let for-weibull = where(against, selected: "weibull")
*Not every choice of model follows from the chains.* The draft chooses between the constant and the Weibull model by the Savage–Dickey ratio @savagedickey, an estimate of the Bayes factor that favours the constant model when it exceeds 1. Estimated from the authors' chains, it gives the draft's choice in #chains.headline.model_choices_reproduced of #factors.len() fits. With all three data sets it goes against the draft in #in-words(against.len()) provinces. In #names(for-constant) it favours the constant model, with a ratio of #listed(for-constant.map(row => pm(row, "ratio"))). In #names(for-weibull) no draw comes near the constant model that the draft chooses. The chains are short for this purpose, and cannot settle #in-words(where(factors, supported: "unsettled").len()) of the choices (@drc-selection). Of the rest, they support the draft in #factors.filter(row => row.supported == row.drafted).len() and contradict it in #in-words(factors.filter(row => row.supported not in (row.drafted, "unsettled")).len()). The ledger goes by the estimated ratios alone.

#their-plot("rates")[The draft's Figure 3, from all three data sets. (a) The share vaccinated and the rate of vaccination, with 95% intervals. (b) The mean force of infection, and the lowest and highest draw without sera, cut off at the top of the axis. Ages are on a square-root scale. (c) Vaccine effectiveness. All rates include the factor $beta slash alpha$. #from-chains] <drc-rates>
