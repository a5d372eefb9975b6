#import "findings.typ": *

*Abstract.* We rebuilt four analyses of serological surveys and tested #count(ledger.len()) of their published numbers and conclusions. Of these, #tally("", "reproduced") reproduce as stated, #tally("", "reproduced-with-erratum") reproduce once a named error is repeated or mended, #tally("", "consistent") agree with our own simulations, #tally("", "differs") differ and #tally("", "not-checkable") cannot be checked.
For MMR coverage in Belgium, the likelihoods of the models without waning #if likelihoods-match [reproduce] else [do not all reproduce].
#if exchange-explains [The waning fits appear to have had two data columns exchanged.]
Our fit puts the yearly waning of mumps antibody at #waning("mumps"), against a printed #belgium.printed("waning.mumps.estimate")#if waning-misfits [, but the waning model fits too poorly for either figure to be trusted].
For measles in the DR Congo, the method misjudges vaccine effectiveness in simulation by #drc.signed(drc.drafted.bias) on average. Matching the form of effectiveness to the simulation and weighting cases by population takes that to #drc.signed(drc.mended.bias). One survey of each of #drc.in-words(drc.sim.settings.gammas.len()) simulated places ranks them all correctly #pct(drc.drafted.in_order) of the time.
For Poland, the paper's cohort approximation #if poland.toy.convergence.posterior.first_order [converges as claimed] else [converges more slowly than claimed], and its printed closed form is off by up to #num(numbers("poland_equations").product.printed, 2) in the share susceptible.
#if not was-run("catalytic") { not-run[The catalytic study] } else [The catalytic and SEIR exercise #if all-match("catalytic.") [reproduces in full] else [reproduces in part].]
#if stand-ins.len() > 0 [The #listed(stand-ins) records are not public. We ran those analyses on synthetic stand-ins, which test the code and say nothing about the real populations.]
