#import "findings.typ": *

What can be reproduced depends first on what data can be had (@origins). The Belgian thesis prints its data in full, and the exercise's files are public.
#if stand-ins.len() > 0 [The #listed(stand-ins) records are not, so we simulate stand-ins of the same size, from the authors' estimates where available and our own values elsewhere. Every figure and table drawn from one says so.]
To try the Polish model on real sera we use parvovirus B19 results from the same country and years. They concern another virus, and check none of the paper's estimates.

#let shown(part) = (
  published: [Transcribed],
  downloaded: [Downloaded],
  restricted: [Restricted],
  synthetic: strong[Synthetic],
  missing: [Not at hand],
).at(origin(part))
#data-table(
  ([Study], [Data], [Origin]),
  (
    ([Belgium], [Joint MMR serology of #belgium.first and #belgium.second @yokota2013], shown("belgium")),
    ([DR Congo], [Serology, vaccination records and cases, by province], shown("drc")),
    ([], [Simulation study, with UN demography and projected contacts], shown("drc_simulation")),
    ([Poland], [Varicella serology], shown("poland_varicella")),
    ([], [Varicella incidence], shown("poland_incidence")),
    ([], [Parvovirus B19 serology of Mossong et al. (2008), from @serosv], shown("poland_b19")),
    ([Catalytic], [Rubella in the UK and China, measles counts @exercise; hepatitis A @serosv], shown("catalytic")),
  ),
  [The data behind this copy of the paper. Downloads are pinned by checksum.],
  labels: 3,
) <origins>
