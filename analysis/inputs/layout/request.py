"""The reading options as they apply to one table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from analysis.antigens import ANTIGENS
from analysis.errors import InputError
from analysis.inputs.layout.roles import DESIGN_ROLES, KINDS, header_key, roles_of
from analysis.inputs.options import ReadOptions
from analysis.inputs.parsing.titres import EVERY, Cutoff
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
    keep_titres: bool = False  # beside the results that --cutoff makes of them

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

    def design(self) -> dict[str, tuple[str, str]]:
        """The design's columns in this kind of table: role -> (option as typed, header)."""
        named = {}
        for role in DESIGN_ROLES:
            mine = self.mine(dict.fromkeys(getattr(self.options, role)))
            pairs = [(typed, header) for header, (typed, _) in mine.items()]
            pairs = [pair for pair in pairs if pair[0] != pair[1]] or pairs
            if len(pairs) > 1:
                raise InputError(
                    f"--{role} names several columns for one table. Give one, or name the table of "
                    f"each, as in --{role} vaccination:NAME."
                )
            if pairs:
                named[role] = pairs[0]
        return named

    def cutoff(self, role: str) -> Cutoff | None:
        """The cut-off for a column of results, if that column is to be read as titres."""
        cutoffs = self.options.cutoff
        key = role if role in cutoffs else EVERY
        if role not in ("status", *ANTIGENS) or key not in cutoffs:
            return None
        self.applied.add(f"--cutoff {key}")
        return cutoffs[key]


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
        *(f"--{role} {header}" for role in DESIGN_ROLES for header in getattr(options, role)),
        *([f"--sheet {options.sheet}"] if options.sheet else []),
    ]
    applied = set().union(*(request.applied for request in requests))
    if unused := [key for key in options.cutoff if f"--cutoff {key}" not in applied]:
        raise InputError(
            f"--cutoff needs a column of titres, one row a person, and {', '.join(names)} has none."
            if unused[0] == EVERY
            else f"--cutoff {unused[0]}=NUMBER needs the titres of three antigens, one row a "
            "person. For one antigen, give the number alone."
        )
    if unused := [option for option in typed if option not in applied]:
        problem = f"matches nothing in {', '.join(names)}. Check its spelling, or leave it out."
        raise refusal([f"{option} {problem}" for option in unused])
