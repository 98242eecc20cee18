"""Takes a crossing that was found in floats to the precision of another arithmetic."""

from dataclasses import replace

import numpy as np

from rcref.fast.arithmetic import FLOATS
from rcref.fast.failure import find_failures
from rcref.mechanics.body import Body
from rcref.mechanics.crossing import Lines, Spot, check, refine
from rcref.mechanics.plane import onto_axes
from rcref.model.errors import NotConverged
from rcref.model.numbers import Array

_SIDESTEP = 1e-8


def polished(
    body: Body, lines: Lines, seed: Spot, held: Array | None, entry: bool
) -> tuple[Spot, Array]:
    """The crossings, and which of them are real: a line may miss by less than floats can see."""
    spot, residual, good = _newton(body, lines, seed, held)
    if good.all():
        return spot, good
    # Floats put these lines through a vertex or an edge of the surface, which they just miss.
    # Moved further the same way, they show which face they meet.
    rows = np.flatnonzero(~good)
    floats = body.in_arithmetic(FLOATS)
    origin, axes = (FLOATS.array(values) for values in vars(lines[rows]).values())
    away = FLOATS.array(body.xp.ratio(residual[:2, rows], abs(residual[:2, rows]).max(axis=0)))
    moved = Lines(origin - _SIDESTEP * (axes[:2] * away[:, None]).sum(axis=0), axes)
    found = find_failures(floats, moved, are_rays=held is None)
    seed, meets = (found.entry, found.has_entry) if entry else (found.exit, found.has_exit)
    rows, good[rows] = rows[meets], meets
    own, angle, near = lines[rows], None if held is None else held[rows], seed[meets]
    miss = residual[:2, rows]
    size = abs(miss).max(axis=0, initial=0)
    direction = (own.axes[:2] * body.xp.ratio(miss, size)[:, None]).sum(axis=0)
    # In one step back, Newton's method would overshoot the face.
    step = body.xp.constant(_SIDESTEP)
    while len(rows) and step > size.min():
        near = _newton(body, Lines(own.origin - step * direction, own.axes), near, angle)[0]
        step = step / 1000
    spot[rows], _, reached = _newton(body, own, near, angle)
    if not reached.all() or found.doubtful.any():
        raise NotConverged(
            f"The ultimate state could not be refined to {body.xp.digits} working digits. "
            "The load passes within rounding of an edge of the failure surface."
        )
    return spot, good


def _newton(body: Body, lines: Lines, seed: Spot, held: Array | None) -> tuple[Spot, Array, Array]:
    xp = body.xp
    start = replace(seed, place=xp.array(seed.place), shares=xp.array(seed.shares))
    reach = xp.array(np.tile([[0.25], [20 if held is None else 0]], seed.place.shape[1]))
    if held is not None:
        start.place[1] = held
    fine = xp.sqrt(xp.epsilon)
    spot, last = refine(body, lines, start, reach, 0 * reach + fine, 16 * xp.epsilon, patience=8)
    error, progress = check(body, lines, spot)
    if held is None:
        spot.place[1] = onto_axes(xp, spot.place[1], fine)
    reached = np.asarray(error <= 10**7 * xp.epsilon * np.maximum(abs(progress), 1))
    return spot, last.residual, reached
