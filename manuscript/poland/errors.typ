#import "common.typ": *

#let e = numbers("poland_equations")
Three statements in the Polish paper disagree with its own model. We have not seen the authors' code, so they may be slips in the text alone.

First, its section 4 builds $q$ as a product over age groups, with every factor taken at the time of the test. Each must be taken when the cohort crossed that age. At the stand-in's parameters the printed form, as we read it, is off by up to #num(e.product.printed, 2) in $q$, while ours #if e.product.ours < 1e-8 [agrees with numerical integration to eight decimals] else [is off by #e.product.ours]. #if b19 != none [Fitted to the B19 sera, the printed form gives a cycle of #interval(cycle(b19.fits.as_printed), 0) years in place of #interval(cycle(b19.fits.full), 0), and moves the levels by up to #num(b19.fits.as_printed.level_shift, 1) posterior standard deviations.]#if not stand-in [ On the varicella sera its modes are at #modes(varicella.fits.as_printed), where the mended form has #modes(varicella.fits.full).]

Second, it gives a positive result the probability $q$, the share still susceptible. Seroprevalence would then fall with age, from #pct(e.susceptible.youngest) to #pct(e.susceptible.oldest) in the same example. We use $1 - q$.

Third, it calls $alpha_i$ the force of infection averaged over time, which is $alpha_i (1 + gamma_3)$. The printed #claim("poland.varicella.preschool_level").published a year for preschool children therefore understates that average. #if b19 != none {
  let of(kind) = b19.fits.full.estimates.at(kind + highest(b19, "mean_foi")).estimate
  [On the B19 sera the factor is #num(of("mean_foi") / of("level"), 1).]
}
