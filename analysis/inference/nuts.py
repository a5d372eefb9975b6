"""NumPyro's No-U-Turn sampler, for posteriors with too many parameters for ``sampling``.

JAX takes seconds to import and is optional, so it is imported only once a run starts.
"""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import lru_cache
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.errors import CannotFitError, InputError
from analysis.inference.diagnostics import Limits, assess
from analysis.inference.target import Posterior
from analysis.seeds import derive_seed

DRAWS = 500  # steps of one chain after warm-up, in the shortest run
USUAL_ESS = 1000  # what 4 chains of DRAWS can be relied on for
HOW_TO_INSTALL = 'install serofit\'s `nuts` extra, as in `pip install ".[nuts]"`'


def available() -> bool:
    return all(find_spec(name) for name in ("jax", "numpyro"))


def require(what: str) -> None:
    """Refuse to go on without the extra. ``what`` needs it, such as "--model walk"."""
    if not available():
        raise InputError(f"{what} needs NumPyro and JAX: {HOW_TO_INSTALL}.")


@dataclass(frozen=True, eq=False)
class Density:
    """A posterior on an unbounded scale, which JAX can differentiate.

    One program is compiled for each ``log_density`` and each set of shapes in ``data``. Groups
    therefore share a program if they pass an equal function (one defined in a module, or a frozen
    dataclass that is callable) and pad their data to the same shapes.
    """

    log_density: Callable[[Any, Any], Any]  # (point of shape (dimensions,), data) -> a number
    data: Any  # NumPy arrays and numbers, in tuples, named tuples or dicts
    # (points, dimensions) -> {name: (points,)}, in NumPy: what is reported, and so must converge
    quantities: Callable[[Array], dict[str, Array]]


@dataclass(frozen=True)
class Tuning:
    acceptance: float = 0.9  # the first target. Divergences bring it five times closer to 1
    attempts: int = 3  # targets to try
    most_thin: int = 8  # a run that is short of its limits doubles, up to this many times as long
    warmup: int = 400  # steps of each chain
    threads: int = 1  # chains run at once. The draws do not depend on it


class _Chain(NamedTuple):
    """Where a chain stands, and what warm-up has learnt."""

    point: Array
    gradient: Array  # of minus the log density
    step_size: Array
    inverse_mass: Array


def _compiler_options() -> dict[str, Any] | None:
    """Options that halve the time to compile these small programs, if this XLA knows them."""
    import jax

    options = {"xla_cpu_use_fusion_emitters": False, "xla_backend_optimization_level": 1}
    try:
        with jax.default_device(jax.devices("cpu")[0]):
            jax.jit(lambda x: x + 1, compiler_options=options)(0.0)
    except jax.errors.JaxRuntimeError:
        return None
    return options


@lru_cache(maxsize=16)
def _program(log_density: Callable[[Any, Any], Any], warmup: int) -> Any:
    """Advance one chain by DRAWS kept steps, after a warm-up if asked.

    NumPyro's own driver compiles again for each length and target. Here both are arguments.
    """
    import jax
    import jax.numpy as jnp
    from numpyro.infer.hmc import hmc
    from numpyro.infer.util import ParamInfo

    def advance(chain: _Chain, data: Any, seed: int, target: float, warm: bool, thin: int) -> Any:
        begin, step = hmc(lambda point: -log_density(point, data), algo="NUTS")
        state = begin(
            # Left to find the first gradient, NumPyro would compile it a second time. A new chain
            # takes it for zero, which misdirects only the first move of warm-up.
            ParamInfo(chain.point, -log_density(chain.point, data), chain.gradient),
            warmup,
            step_size=chain.step_size,
            inverse_mass_matrix=chain.inverse_mass,
            target_accept_prob=target,
            rng_key=jax.random.key(seed),
        )
        # The kernel adapts only while its count of steps is below `warmup`.
        first = jnp.where(warm, 0, warmup).astype(state.i.dtype)

        def keep(count: Any, carried: Any) -> Any:
            state, points, divergences = carried
            state = step(state)
            points = points.at[jnp.maximum(count - warmup, 0) // thin].set(state.z)
            return state, points, divergences + (state.diverging & (count >= warmup))

        empty = (state._replace(i=first), jnp.zeros((DRAWS, len(chain.point))), 0)
        state, points, divergences = jax.lax.fori_loop(first, warmup + DRAWS * thin, keep, empty)
        tuned = state.adapt_state
        last = _Chain(state.z, state.z_grad, tuned.step_size, tuned.inverse_mass_matrix)
        return last, points, divergences, state.potential_energy

    return jax.jit(advance, compiler_options=_compiler_options())


class _Chains:
    """Independent chains, advanced together."""

    def __init__(self, density: Density, starts: Array, seed: int, tuning: Tuning) -> None:
        self.density, self.seed, self.tuning = density, seed, tuning
        mass = np.ones(starts.shape[1])
        self.chains = [_Chain(start, np.zeros_like(start), np.array(0.1), mass) for start in starts]
        self.blocks = 0

    def _advance(self, index: int, target: float, warm: bool, thin: int) -> tuple[Array, int]:
        import jax

        program = _program(self.density.log_density, self.tuning.warmup)
        seed = derive_seed(self.seed, index, self.blocks)
        # These settings hold in this thread alone, so a caller's own use of JAX is left as it is.
        with jax.enable_x64(True), jax.default_device(jax.devices("cpu")[0]):
            outcome = program(self.chains[index], self.density.data, seed, target, warm, thin)
            self.chains[index], points, divergences, energy = jax.device_get(outcome)
        if not np.isfinite(energy):
            raise CannotFitError(
                "The data are impossible at every parameter value tried. Check the priors, and "
                "the units of age."
            )
        return points, int(divergences)

    def run(self, target: float, warm: bool, blocks: int, thin: int) -> tuple[Array, int]:
        """The points, (chains, blocks * DRAWS, dimensions), and the number of divergences."""
        kept, divergences, count = [], 0, len(self.chains)
        with ThreadPoolExecutor(self.tuning.threads) as pool:
            for block in range(blocks):
                settings = ([target] * count, [warm and not block] * count, [thin] * count)
                outcomes = list(pool.map(self._advance, range(count), *settings))
                kept.append([points for points, _ in outcomes])
                divergences += sum(diverged for _, diverged in outcomes)
                self.blocks += 1
        return np.concatenate(kept, axis=1), divergences


def sample_nuts(
    density: Density,
    starts: Array,
    seed: int,
    limits: Limits | None = None,
    tuning: Tuning | None = None,
) -> Posterior:
    """Sample until ``limits`` hold with no divergence. If they never do, ``converged`` is false.

    ``starts`` is (chains, dimensions), and should be scattered, so that R-hat means something.
    Four chains are usual. A chain does not cross between modes that lie far apart.
    """
    require("This model")
    limits, tuning = limits or Limits(), tuning or Tuning()
    chains = _Chains(density, np.asarray(starts, float), seed, tuning)
    blocks = math.ceil(max([limits.ess, *limits.ess_of.values()]) / USUAL_ESS)
    for attempt in range(tuning.attempts):
        # After divergences the draws are biased, so none is kept. The next run is twice as long.
        target, thin = 1 - (1 - tuning.acceptance) / 5**attempt, 2 if attempt else 1
        points, divergences = chains.run(target, True, blocks, thin)
        posterior = assess(density, points[:, None], limits, "nuts", thin)
        while not (divergences or posterior.converged or thin >= tuning.most_thin):
            more, divergences = chains.run(target, False, blocks, thin)
            points, thin = np.concatenate([points, more], axis=1)[:, 1::2], 2 * thin
            posterior = assess(density, points[:, None], limits, "nuts", thin)
        if not divergences:
            return posterior
    return replace(posterior, converged=False, divergences=divergences)
