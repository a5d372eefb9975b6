#import "common.typ": *

*The model.* Infection and vaccination compete for susceptible children. Each has a rate by age $a$, built from a Weibull curve with height $eta$, scale $alpha$ and shape $beta$. The curve's integral and the curve itself are

$ W(a) = eta (1 - e^(-(a slash alpha)^beta)) quad "and" quad W'(a) = eta beta / alpha (a / alpha)^(beta - 1) e^(-(a slash alpha)^beta). $ <drc-weibull>

One such curve, $W'_v$, is the rate of vaccination, so a share $V = 1 - e^(-W_v)$ has been vaccinated. The force of infection is a constant $c$ (the _constant model_), or $c$ plus a second curve $W'_f$ (the _Weibull model_). With $H$ for its integral from birth, the share still susceptible is

$ S = e^(-H) e^(-gamma W_v) quad italic("(hazard form)") quad "or" quad S = e^(-H) (1 - gamma V) quad italic("(take form)"). $ <drc-model>

Here $gamma$ is vaccine effectiveness. In the _hazard form_, which the draft uses, it scales the rate of vaccination. In the _take form_ it is the share of vaccinated children in whom the dose takes. The draft's _risk_ is $H$ at age ten. It is not a probability, and can exceed 1.

*The authors' files.* The records are not public, but the authors publish their _chains_ @sampsoncode: the parameter values that their sampler drew from each fit. They fitted each province to all three data sets, to vaccination and cases, and to sera alone. From these chains we redraw the draft's figures and test its conclusions. That checks everything that follows the sampling, and not the fit to the records. A number after ± is a Monte Carlo error.

The authors also publish the four simulated surveys with which they tested the method, and their chains for those. Here we can repeat the fit itself. We use the draft's seven-parameter model, which has no constant $c$, in both forms of effectiveness and with the priors of its Table I and the upper limit on the scale of vaccination that the province chains show (@drc-priors).
