#import "/manuscript/lib.typ": *

#if not was-run("catalytic") { not-run[The catalytic study] } else [
  #let n = numbers("catalytic")
  #let seir = n.fits.measles.seir.lsq.seir
  #let uk(data) = n.fits.at(data).constant.lsq.constant

  The exercise says that it fits the SEIR model to prevalence. Doing so gives $R_0 =$ #num(n.measles.as_prevalence.r0, 2), against the printed #claim("catalytic.seir.r0").published. Taking the counts as the people who become infectious each week, as their file's name suggests, gives #num(seir.r0.estimate, 3), and an $L^2$ error of #count(seir.l2_error) in place of #count(n.measles.as_prevalence.l2_error). #if claim("catalytic.seir.r0").verdict == "reproduced-with-erratum" [The slip is therefore in the wording and not in the result.] The counts add up to #count(n.measles.cases) in a population of #count(n.settings.seir.population), so we take them for teaching data and not for an observed outbreak.

  The same UK counts appear in serosv with every age one year higher. We cannot tell from the files which is right. The higher ages lower the least-squares rate from #num(uk("uk").foi.estimate, 4) to #num(uk("uk_hens").foi.estimate, 4), and $R_0$ from #num(uk("uk").r0.estimate, 1) to #num(uk("uk_hens").r0.estimate, 1).
]
