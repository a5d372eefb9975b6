"""Load a priors file. Each fit checks the content against its own parameters."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from analysis.errors import InputError


class _NoRepeats(yaml.SafeLoader):
    """YAML keeps only the last of two equal keys, which would drop a prior in silence."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        keys = [str(key.value) for key, _ in node.value]
        if twice := sorted({key for key in keys if keys.count(key) > 1}):
            raise yaml.YAMLError(f"{', '.join(twice)} stands twice. Keep one.")
        return super().construct_mapping(node, deep)


def load_priors(source: str | Path | Mapping[str, Any], named: Sequence[str] = ()) -> Any:
    """The content of a YAML file. A mapping, or one of the ``named`` sets, passes through."""
    if isinstance(source, Mapping) or source in named:
        return source
    try:
        content = yaml.load(Path(source).read_bytes(), _NoRepeats)
    except OSError as error:
        choices = "".join(f"{name}, " for name in named) + ("or " if named else "")
        raise InputError(
            f"--priors {source}: {error.strerror}. Give {choices}the path of a YAML file."
        ) from None
    except yaml.YAMLError as error:
        raise InputError(f"--priors {source} cannot be read as YAML: {error}") from None
    if not isinstance(content, Mapping):
        raise InputError(
            f"--priors {source} must list parameters, one a line, as "
            "`name: {distribution: gamma, shape: 2, scale: 5}`."
        )
    return content
