#import "common.typ": *

#if ran { include "chains.typ" }
#include "priors.typ"
#include "simulator.typ"
#include "stand_in.typ"
