"""The variables that stand for choices: a binary for each option, and a share for each row of a table."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .network import Network
from .program import Linear, Program, grouped
from .tables import Rows, Table, keys

_NONE = np.zeros(0, dtype=np.intp)


@dataclass(frozen=True)
class Placed:
    """A table with a variable for each row, which is 1 for the row that the binaries pick."""

    table: Table
    columns: Rows


class Variables:
    """Places tables in a program on demand, and ties each to the binaries and to the tables before it."""

    def __init__(self, network: Network, program: Program) -> None:
        self.network, self.program = network, program
        self.picks = [program.variables("pick", size) for size in network.problem.sizes]
        self.placed: list[Placed] = []
        self._joined: dict[int, tuple[int, Table]] = {}
        for index, (picks, options) in enumerate(zip(self.picks, network.options, strict=True)):
            program.forbid(np.delete(picks, options))
            self.placed.append(Placed(Table(network.problem.catalogues, {index: options}), picks[options]))

    def cover(self, scope: int) -> Placed | None:
        """The smallest table in the program that holds these choices."""
        return min(
            (p for p in self.placed if p.table.covers(scope)), key=lambda p: len(p.table), default=None
        )

    def table(self, scope: int, most_rows: int) -> Table | None:
        """A table that holds these choices: one in the program, or a new one of at most `most_rows`."""
        if placed := self.cover(scope):
            return placed.table
        tried, table = self._joined.get(scope, (0, None))
        if table is None or (table.scope != scope and tried < most_rows):
            # A join passes through tables that are larger than its result.
            table = self.network.join(scope, 2 * most_rows)
            self._joined[scope] = most_rows, table
        return table if table.scope == scope and len(table) <= most_rows else None

    def place(self, table: Table) -> Placed:
        """The table's variables, which are made when it is first used."""
        for placed in self.placed:
            if placed.table is table:
                return placed
        new = Placed(table, self.program.variables("combination", len(table)))
        # Agreeing on whole combinations, not only on single options, is what makes the relaxation tight.
        shared: dict[int, Placed] = {}
        for other in sorted(self.placed, key=lambda placed: len(placed.table)):
            shared.setdefault(other.table.scope & table.scope, other)
        for scope, other in shared.items():
            if scope and not any(scope != wider and not scope & ~wider for wider in shared):
                self._tie(new, other, scope)
        self.placed.append(new)
        return new

    def _tie(self, one: Placed, other: Placed, scope: int) -> None:
        mine, theirs = map(grouped, keys([one.table, other.table], scope)[0])
        for key in sorted(mine.keys() | theirs.keys()):
            self.program.equal(
                Linear.of(one.columns[mine.get(key, _NONE)]), Linear.of(other.columns[theirs.get(key, _NONE)])
            )
