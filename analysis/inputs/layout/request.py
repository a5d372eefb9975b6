"""The reading options as they bear on one table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from analysis.errors import InputError
from analysis.inputs.layout.roles import KINDS, header_key, roles_of
from analysis.inputs.options import ReadOptions
from analysis.inputs.problems import quote, refusal

Value = TypeVar("Value")


@dataclass(frozen=True)
class Request:
    """What to read. With ``shared``, an option may be meant for another table of the command."""

    kind: str
    options: ReadOptions
    shared: bool = False
    by_year: bool = False  # serology is kept apart by survey year
    dated: bool = False  # and by sample date too, where the table has one
    checking: bool = False  # pooling gets a warning, since no fit follows
    applied: set[str] = field(default_factory=set)  # options that found their column, as typed

    def mine(self, pairs: Mapping[str, Value]) -> dict[str, tuple[str, Value]]:
        """The pairs meant for this kind of table: bare key -> (key as typed, value)."""
        general, own = {}, {}
        for typed, value in pairs.items():
            kind, _, key = typed.partition(":")
            if kind == self.kind and key:
                own[key] = typed, value
            elif kind not in KINDS or not key:
                general[typed] = typed, value
        return general | own

    def columns(self) -> dict[str, tuple[str, str]]:
        """``--column`` by role. The name given to ``--by`` is a role too, here called "by"."""
        chosen = {}
        for name, pair in self.mine(self.options.column).items():
            if self.options.by and header_key(name) == header_key(self.options.by):
                chosen["by"] = pair
            elif role := _role(name, self.kind):
                chosen[role] = pair
            elif not self.shared or not any(_role(name, kind) for kind in KINDS):
                raise InputError(
                    f"--column has the role {quote(name)}. The roles in a {self.kind} table are "
                    f"{', '.join(KINDS[self.kind])}."
                )
        return chosen


def _role(name: str, kind: str) -> str | None:
    if name in KINDS[kind]:
        return name
    return next((role for role in KINDS[kind] if role in roles_of(name)), None)


def check_applied(requests: Sequence[Request], names: Sequence[str]) -> None:
    """Refuse an option that found its column or sheet in no table: it is likely misspelt."""
    options = requests[0].options
    typed = [
        *(f"--column {role}={header}" for role, header in options.column.items()),
        *(f"--where {header}" for header in options.where),
        *(f"--pool {header}" for header in options.pool),
        *([f"--sheet {options.sheet}"] if options.sheet else []),
    ]
    applied = set().union(*(request.applied for request in requests))
    if unused := [option for option in typed if option not in applied]:
        problem = f"matches nothing in {', '.join(names)}. Check its spelling, or leave it out."
        raise refusal([f"{option} {problem}" for option in unused])
