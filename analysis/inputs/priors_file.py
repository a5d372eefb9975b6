"""Load a priors file. Each fit checks the content against its own parameters."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from analysis.errors import InputError
from analysis.inputs.files.decoding import decode


class _NoRepeats(yaml.SafeLoader):
    """YAML keeps only the last of two equal keys, which would drop a prior in silence."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        keys = [str(key.value) for key, _ in node.value]
        if twice := sorted({key for key in keys if keys.count(key) > 1}):
            raise InputError(f"--priors: {', '.join(twice)} stands twice. Keep one.")
        return super().construct_mapping(node, deep)


def load_priors(source: str | Path | Mapping[str, Any], named: Sequence[str] = ()) -> Any:
    """The content of a YAML file. A mapping, or one of the ``named`` sets, passes through."""
    if isinstance(source, Mapping) or source in named:
        return source
    try:
        # Text copied from a web page has no-break spaces, which YAML takes for letters.
        text = decode(Path(source).read_bytes()).replace("\xa0", " ")
        content = yaml.load(text, _NoRepeats)
    except OSError as error:
        choices = "".join(f"{name}, " for name in named) + ("or " if named else "")
        raise InputError(
            f"--priors {source}: {error.strerror}. Give {choices}the path of a YAML file."
        ) from None
    except InputError:
        raise
    except (yaml.YAMLError, ValueError) as error:  # such as a wrong encoding, or date
        mark = getattr(error, "problem_mark", None)
        raise InputError(
            f"--priors {source}{f', line {mark.line + 1},' if mark else ''} cannot be read as "
            f"YAML: {getattr(error, 'problem', error)}. Indent with spaces, and put a space after "
            "each colon."
        ) from None
    if not isinstance(content, Mapping):
        raise InputError(
            f"--priors {source} must list parameters, one a line, as "
            "`name: {distribution: gamma, shape: 2, scale: 5}`."
        )
    return content
