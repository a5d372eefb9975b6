"""Array types and libraries, shared by every layer."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def namespace(*values: Any) -> Any:
    """``jax.numpy`` if any of the values is JAX's, and otherwise NumPy.

    A formula written with it serves both, and imports JAX for neither.
    """
    for value in values:
        if type(value).__module__.startswith("jax"):
            return value.__array_namespace__()
    return np
