#import "/manuscript/lib.typ": *

#let calibration = numbers("calibration_competing")

Our Bayesian fits share one sampler. It first finds the posterior's modes and fits a mixture of Student-$t$ distributions around them. Many independent Metropolis–Hastings chains then jump to draws from that mixture, and take a random-walk step after every few jumps. We judge convergence by $hat(R)$, which is near 1 when independent runs agree, and by the _effective sample size_, the number of independent draws that would be as informative @vehtari2021. Our $hat(R)$ compares four groups of chains, which share that mixture. We require an $hat(R)$ of at most #calibration.limits.rhat and an effective sample size of at least #count(calibration.limits.ess), and flag a fit that falls short. @inference-supplement tests this sampler on #calibration.settings.data_sets simulated surveys whose truth is known.

We compare two models by their _Bayes factor_, the ratio of the probabilities that they give to the data. We compute it by bridge sampling @meng1996. Where one model is a special case of the other, the Savage–Dickey density ratio @savagedickey checks it. That ratio is also our estimate from the Congolese authors' chains.

A number that comes from random draws would change a little in another run. We estimate that _Monte Carlo error_ and store it beside the number in `results/`. In this paper such a number either shows its error after a ± sign, or is rounded so that the error is at most half a unit of its last digit, though a number that is clearly not zero keeps its first digit.
