"""Seeds derived from names, so that a result does not depend on what else ran, or where."""

import hashlib
import json


def derive_seed(seed: int, *names: object) -> int:
    """Return a 32-bit seed that depends only on ``seed`` and the text of ``names``."""
    text = json.dumps([int(seed), *map(str, names)])
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:4], "big")
