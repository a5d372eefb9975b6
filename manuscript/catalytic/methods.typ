#import "/manuscript/lib.typ": *

== Catalytic and SEIR models <catalytic-methods>

In the catalytic model the share of people aged $a$ who have been infected is $1 - exp(-H(a))$, where $H$ is the integral of the force of infection $lambda$. The exercise @exercise fits it to rubella surveys from the UK and China by least squares on unweighted proportions. Its $lambda$ is constant, constant after a spell of maternal immunity, or constant within two age groups. From a constant $lambda$ and a life expectancy $L$ it derives the mean age of infection $1 slash lambda$, $R_0 = L lambda$ and the herd-immunity threshold $1 - 1 slash R_0$. It also fits the transmission rate of an SEIR model to weekly measles counts. We repeat each fit, and set beside it one by binomial or Poisson likelihood. We also refit the age-dependent hazards that the serosv package publishes for hepatitis A and rubella @serosv, requiring that the hazard, and not each coefficient, is never negative.
