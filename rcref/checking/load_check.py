"""The load factor and the utilisation of every row of a load table."""

import heapq
import math
import pickle
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from rcref.checking.claims import Claim, Judged, judge
from rcref.checking.slips import typing_slip
from rcref.design.resistance import resistance
from rcref.files.loads import Loads, LoadTable
from rcref.files.problem import TOLERANCE, Problem, Query, in_file
from rcref.files.solving import answer
from rcref.files.text import name_of
from rcref.model.errors import InputError, NoSolution
from rcref.model.numbers import Array, exact
from rcref.model.results import COMPONENTS

_ROWS_AT_ONCE = 10_000
# A load that is the resistance to the last digit has not failed.
_ROUNDING = 1e-12
KEPT = 1000
_NO_RESISTANCE = "No ultimate state lies along this load."
_TOO_SMALL = "The section carries these forces only with a larger multiple of the load."


@dataclass(frozen=True, slots=True)
class Checked:
    """One row, in the problem's units. Without a resistance its utilisation is infinite."""

    row: int
    name: str
    N: float
    Mx: float
    My: float
    factor: float
    utilisation: float
    governs: str
    passes: bool
    reason: str
    claim: Judged | None = None


class LoadCheck:
    """Results wait in a temporary file, so that memory does not grow with the table.

    `worst` holds the highest utilisations, and `doubted` the first claims that do not agree.
    """

    def __init__(
        self, problem: Problem, path: Path, fixed_axial: bool, tension_positive: bool
    ) -> None:
        if problem.section is None:
            with in_file(problem.origin):
                raise InputError("section", "is missing. A load check needs one.")
        self.problem, self.path, self.fixed_axial = problem, path, fixed_axial
        with in_file(name_of(path)):
            self.table = LoadTable(path, problem.units, tension_positive)
        self.count = self.failed = 0
        self.verdicts: Counter[str] = Counter()
        self.worst: list[Checked] = []
        self.doubted: list[Checked] = []
        self._store = tempfile.TemporaryFile()  # noqa: SIM115
        self._chunks = 0

    def run(self, track: Callable[[Any], Any] = iter) -> None:
        with in_file(name_of(self.path)):
            for loads in track(self.table.chunks(_ROWS_AT_ONCE)):
                columns = loads.rows, loads.names, *loads.forces.T.tolist(), *self._check(loads)
                pickle.dump((columns, loads.claims), self._store)
                self._chunks += 1
                self._count(_rows(columns, loads.claims))

    def close(self) -> None:
        self._store.close()

    def _count(self, rows: list[Checked]) -> None:
        self.count += len(rows)
        self.failed += sum(not row.passes for row in rows)
        self.verdicts.update(row.claim.verdict for row in rows if row.claim)
        self.worst = heapq.nlargest(KEPT, [*self.worst, *rows], key=lambda row: row.utilisation)
        doubted = (row for row in rows if row.claim and row.claim.verdict != "agrees")
        self.doubted = [*self.doubted, *doubted][:KEPT]

    def __iter__(self) -> Iterator[Checked]:
        self._store.seek(0)
        for _ in range(self._chunks):
            yield from _rows(*pickle.load(self._store))

    @property
    def fails(self) -> bool:
        return bool(self.failed or self.verdicts["differs"])

    def _split(self, forces: Array) -> tuple[Array, Array]:
        """What is fixed and what grows. A row without a moment has only its N to grow."""
        held = self.fixed_axial & forces[..., 1:].any(axis=-1, keepdims=True) & (np.arange(3) == 0)
        return np.where(held, forces, 0), np.where(held, 0, forces)

    def query_for(self, row: Checked) -> Query:
        fixed, load = (
            dict(zip(COMPONENTS, part.tolist(), strict=True))
            for part in self._split(np.array([row.N, row.Mx, row.My]))
        )
        kind = "resistance" if self.problem.code else "capacity"
        return Query(0, kind, row.name, {"fixed": fixed, "load": load}, {}, {}, 0)

    def _check(self, loads: Loads) -> list[list[Any]]:
        problem = self.problem
        assert problem.section
        sizes = [float(problem.size(kind)) for kind in ("force", "moment", "moment")]
        fixed, load = self._split(loads.forces * sizes)
        size = abs(load).max(axis=1)
        loaded = size > 0
        # Rows that point the same way, as all purely axial ones do, are solved once.
        rays, which = np.unique(
            np.hstack([fixed[loaded], load[loaded] / size[loaded, None]]),
            axis=0,
            return_inverse=True,
        )
        factor, governs, reason = (
            np.full(len(size), np.inf),
            *np.full((2, len(size)), "", dtype=object),
        )
        if len(rays):
            found = resistance(problem.section, fixed=rays[:, :3], load=rays[:, 3:]).in_floats()
            early = found.entry_factor[which] > size[loaded] * (1 + _ROUNDING)
            factor[loaded] = np.where(early, 0, np.nan_to_num(found.factor[which]) / size[loaded])
            governs[loaded] = np.where(early, "", found.governs[which])
            unsolved = np.where(found.solved[which], "", _NO_RESISTANCE)
            reason[loaded] = np.where(early, _TOO_SMALL, unsolved)
        with np.errstate(divide="ignore"):
            utilisation = 1 / factor
        return [
            column.tolist()
            for column in (factor, utilisation, governs, utilisation <= 1 + _ROUNDING, reason)
        ]

    def explained(self, row: Checked) -> Checked:
        """The row with the reason, in full, why it has no resistance."""
        if row.reason != _NO_RESISTANCE:
            return row
        result = answer(self.problem, self.query_for(row))
        return replace(row, reason=str(result)) if isinstance(result, NoSolution) else row


def _rows(columns: tuple[list[Any], ...], claims: list[Decimal | None]) -> list[Checked]:
    rows = (Checked(*values) for values in zip(*columns, strict=True))
    return [
        row if claim is None else replace(row, claim=_judged(row.name, row.utilisation, claim))
        for row, claim in zip(rows, claims, strict=True)
    ]


def _judged(name: str, utilisation: float, claimed: Decimal) -> Judged:
    claim, query = (
        Claim("utilisation", claimed),
        Query(0, "check", name, {}, {}, {}, exact(TOLERANCE)),
    )
    judged = judge(claim, query, {"utilisation": utilisation}, {})
    if judged.verdict == "agrees" or not 0 < utilisation < math.inf:
        return judged
    inverted = (
        "It is the load factor, not the utilisation." if claim.agrees(1 / utilisation) else None
    )
    return replace(judged, explanation=inverted or typing_slip(claim, utilisation))
