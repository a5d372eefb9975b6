#import "findings.typ": *

= Limits

#if stand-ins.len() > 0 [The chief limit is data. We can say nothing about the estimates that rest on the #listed(stand-ins) records. A stand-in is drawn from the model that is then fitted to it, so it flatters that model.]
Our simulation of measles fills gaps in the draft's description with choices of our own, and other choices would move its biases. An error inferred from a match of numbers is a likely explanation and no proof, and we read some sources in copies whose formulas were partly unreadable. The pipeline does not run the Congolese authors' code, so it checks none of our statements about that code or its chains. The choice of claims, and the tests that stand for conclusions given in words, are ours.

The models have limits of their own, which mending does not remove. They take antibody for immunity, and the published analyses take the test as perfect. The catalytic and competing-rates models read age as the course of one unchanging life, so a campaign, an outbreak or a rise in coverage biases them. Our simulations measure how often intervals hold the truth when the model is right (@inference-supplement), and some Belgian intervals do so less often than they should (@belgium-bootstrap). No simulation shows that the model is right.

= Conclusions

Where the data are printed, #if likelihoods-match [the simpler models reproduce closely, and the trouble lies in the most elaborate] else [we still could not reproduce every fit]. In Belgium, the mended waning model #if belgium.holds("waning_raises_older") [still gives older cohorts higher coverage, though not necessarily through waning] else [no longer gives older cohorts higher coverage], and the puzzle of lower coverage in younger ones #if belgium.holds("waning_lowers_younger") [remains] else [goes away].
#if waning-misfits [But the waning model does not fit these data, so its rates should not be carried into other work.]
For the DR Congo, the bias that the draft reports #if drc.agrees("bias_from_weibull") [remains after our changes] else [is largely avoidable], and a ranking of provinces by effectiveness #if drc.agrees("one_survey_in_order") [holds up] else [is too uncertain to quote without intervals].
For Poland, the slips that we found are in the printed formulas, and only the authors' records can show whether they reached the estimates.

Most of these errors would have met a cheap check: matching columns by name, starting an optimiser from several points, comparing a closed form with numerical integration, or simulating from the model that is fitted. `serofit` makes those checks, in its tests or on every run, and reports a poor fit beside the answer.
