"""NumPyro's NUTS on the competing-rates model, as a skilled user would run it.

It is one compiled program, with a dense mass matrix, that starts at the truth. It is handed our
grid of ages as ready matrices, reads no table and writes no report, all of which favour it.
Usage: ``python numpyro_peer.py INPUT.npz OUTPUT.npz DRAWS SEED``. It prints its sampling time.
"""

import sys
import time

import jax
import jax.numpy as jnp
import numpy as np
from numpyro.infer.hmc import hmc

CHAINS, WARMUP = 4, 300
MONTH = 1 / 12
# With single precision, these gave the shortest whole run of the forms tried.
COMPILER = {"xla_cpu_use_fusion_emitters": False, "xla_backend_optimization_level": 1}


def natural(u):
    """The order is that of the model's priors, and the scales are theirs."""
    share, level = jax.nn.sigmoid(u), jnp.exp(u)
    scales = (10 + 390 * share[4]) * MONTH, 100 * MONTH * share[7]
    return share[0], level[1], level[2], level[3], scales[0], level[5], level[6], scales[1]


def log_prior(u):
    """The `bounded` priors, with the Jacobian and without constants."""
    gamma, constant, height, shape, scale, dose_height, dose_shape, dose_scale = natural(u)
    logits = u[jnp.array([0, 4, 7])]
    jacobian = u.sum() - 2 * jax.nn.softplus(logits).sum()
    total = 15 * jnp.log(gamma) + 4 * jnp.log1p(-gamma) - constant / 0.24 - height / 15
    total += u[3] - shape / 5 + 0.6 * jnp.log(scale) - scale / (200 * MONTH)
    total += u[5] - dose_height / 15 + u[6] - dose_shape / 5
    return total + jnp.log(dose_scale) - dose_scale / (500 * MONTH) + jacobian


def log_likelihood(u, data):
    gamma, constant, height, shape, scale, dose_height, dose_shape, dose_scale = natural(u)
    ages, log_ages = data["ages"], np.log(data["ages"])

    def weibull(height, shape, scale):
        power = jnp.exp(jnp.minimum(shape * (log_ages - jnp.log(scale)), 5))
        return power, height * jnp.exp(-power)

    def rows(name, curve):
        return jnp.maximum(curve[: len(data[name])] @ data[name], 1e-12)

    def binomial(name, curve):
        no, (positive, negative) = rows(name, curve), data[f"{name}_counts"]
        return positive @ jnp.log(jnp.maximum(1 - no, 1e-12)) + negative @ jnp.log(no)

    (power, left), dose = (
        weibull(height, shape, scale),
        weibull(dose_height, dose_shape, dose_scale),
    )
    minus_hv = dose[1] - dose_height
    susceptible = jnp.exp(left - height - constant * ages + gamma * minus_hv)
    cases = rows("cases", (constant + power * left * shape / ages) * susceptible)
    of_cases = data["cases_counts"] @ jnp.log(cases / cases.sum())
    return binomial("serology", susceptible) + binomial("vaccination", jnp.exp(minus_hv)) + of_cases


def main():
    source, result, draws, seed = *sys.argv[1:3], *map(int, sys.argv[3:5])
    data = dict(np.load(source))

    def chain(key):
        begin, step = hmc(lambda u: -log_prior(u) - log_likelihood(u, data), algo="NUTS")
        state = begin(
            jnp.asarray(data["start"]), WARMUP, step_size=0.05, dense_mass=True, rng_key=key
        )

        def advance(state, _):
            state = step(state)
            return state, jnp.stack(natural(state.z))

        return jax.lax.scan(advance, state, length=WARMUP + draws)[1][WARMUP:]

    keys = jax.random.split(jax.random.key(seed), CHAINS)
    program = jax.jit(chain).lower(keys[0]).compile(COMPILER)
    start = time.process_time()
    points = np.array([program(key) for key in keys])
    print(time.process_time() - start)
    np.savez(result, points=points.astype(float))


if __name__ == "__main__":
    main()
