"""Newton's method alone, for the many lines that the chart shows can leave only once."""

import numpy as np

from rcref.fast.cells import NOISE, bar_directions
from rcref.fast.chart import axial_chart, ray_chart
from rcref.mechanics.body import Body
from rcref.mechanics.crossing import Lines, Spot, refine, surface_points
from rcref.mechanics.law import clamp
from rcref.mechanics.plane import onto_axes, view_at
from rcref.mechanics.response import Response, axial_force, respond
from rcref.mechanics.ultimate import COMPRESSION, TENSION, ultimate_plane, ultimate_plane_at
from rcref.model.numbers import Array

_GOAL, ACCEPTED = 1e-15, 1e-14
# The least change of the offsets with the place, below which a crossing may not be unique.
FIRM = 1e-4


def quick_exits(body: Body, lines: Lines, are_rays: bool) -> tuple[Spot, Array]:
    """Where the lines leave, and for which of them that is sure."""
    if are_rays and body.softens:
        # With softening, the surface can fold at any corner of the outline.
        place, sure = np.ones_like(lines.origin[:2]), np.zeros(lines.origin.shape[1], dtype=bool)
    elif are_rays:
        place, sure = ray_chart(body).seeds(lines)
    else:
        chart, axial, angle = axial_chart(body), lines.origin[0], 90 * lines.origin[3]
        place, sure = np.array([chart.seeds(axial, angle)[0], angle]), chart.is_steady(axial)
    shares = np.zeros((len(body.jumping), len(sure)))
    spot, rows = Spot(place, shares, shares.astype(bool)), np.flatnonzero(sure)
    solve = _solve_rays if are_rays else _solve_held
    if len(body.jumping):
        shares[:] = surface_points(body, place)[1].jumps.displaces
    # A second round is for the lines whose bars end up on the other side of the block's edge.
    for _ in range(2 if len(body.jumping) else 1):
        if len(rows):
            own = lines[rows]
            spot[rows], sure[rows], slopes = solve(body, own, spot[rows])
        if len(rows) and len(body.jumping):
            response = respond(body, ultimate_plane(body, spot.place[:, rows]))
            moved = (response.jumps.displaces != shares[:, rows]).any(axis=0)
            shares[:, rows] = response.jumps.displaces
            sure[rows] &= ~moved & _clear_of_folds(body, own, spot[rows], response, slopes)
            rows = rows[moved]
    return spot, sure


def _solve_rays(body: Body, lines: Lines, seed: Spot) -> tuple[Spot, Array, Array]:
    """The crossings; which are converged and firm; the offsets' derivatives by the place."""
    size = np.stack([np.clip(abs(seed.place[0]), 0.01, 0.3), np.full(len(seed.place[0]), 30)])
    nudge = 1e-7 * size
    spot, last = refine(body, lines, seed, size, nudge, _GOAL, patience=3)
    (a, c), (b, d) = slopes = last.changes[:2, :2] / nudge[:, None]
    spot.place[1] = onto_axes(body.xp, spot.place[1], 1e-11)
    # Right beside a pole the surface can have creases too small for the mesh to show.
    axial = surface_points(body, spot.place, spot.shares)[0][0]
    tension, compression = axial_chart(body).poles
    apart = abs(2 * axial - tension - compression) < 0.98 * (compression - tension)
    return spot, (last.error <= ACCEPTED) & (90 * (a * d - b * c) > FIRM**2) & apart, slopes


def _solve_held(body: Body, lines: Lines, seed: Spot) -> tuple[Spot, Array, Array]:
    """The secant method on the position, since the angle is known."""
    count, axial = seed.place.shape[1], lines.origin[0]
    rows, view = np.arange(count), view_at(body, seed.place[1])
    position, error = seed.place[0], np.full(count, np.inf)
    slope = axial_chart(body).seeds(axial, seed.place[1])[1]
    trial, step, before = position.copy(), None, error
    for _ in range(14):
        force = axial_force(body, ultimate_plane_at(body, view, trial), seed.shares[:, rows])
        excess = force / body.force_scale - axial[rows]
        position[rows], error[rows] = trial, abs(excess)
        if step is not None:
            slope[rows] = np.where(abs(step) > 1e-13, (excess - before) / step, slope[rows])
        going = (error[rows] > _GOAL) & (slope[rows] > 0) | (step is None)
        if not going.any():
            break
        if not going.all():
            rows, trial, excess, view = rows[going], trial[going], excess[going], view[going]
        reach = 0.01 + 0.5 * abs(trial)
        wanted = clamp(-excess / slope[rows], -reach, reach)
        if step is None:
            # The slope that shows a root to be firm has to be measured, not read from the chart.
            wanted = np.where(abs(wanted) < 1e-6, 1e-6, wanted)
        moved = clamp(trial + wanted, TENSION, COMPRESSION)
        trial, step, before = moved, np.where(moved == trial, 1e-300, moved - trial), excess
    slopes = np.array([[slope, 0 * slope], [0 * slope, 0 * slope + 1]])
    return seed, (error <= ACCEPTED) & (slope > FIRM), slopes


def _clear_of_folds(
    body: Body, lines: Lines, spot: Spot, response: Response, slopes: Array
) -> Array:
    """Whether no bar is so near the block's edge that the jumps could take it across."""
    directions = (bar_directions(body) * body.bar_area.T)[:, body.jumping]
    first, second = np.einsum("ikc,kb->ibc", lines.axes[:2], directions) * response.jumps.stress
    (a, c), (b, d) = slopes
    moves = abs(np.stack([d * first - b * second, a * second - c * first]))
    moves /= np.maximum(abs(a * d - b * c), 1e-100)
    margin, nudges = response.jumps.margin, np.diag([-1e-7, 1e-5])[..., None]
    nudged = (respond(body, ultimate_plane(body, spot.place + n)).jumps.margin for n in nudges)
    rates = abs(np.stack(list(nudged)) - margin) / abs(nudges.sum(axis=1))[:, None]
    # A bar can only cross by the jumps of those bars that can cross themselves.
    may_cross = abs(margin) < 0.25
    for _ in range(3):
        reach = (rates * (moves * may_cross).sum(axis=1, keepdims=True)).sum(axis=0)
        may_cross &= abs(margin) <= 2 * reach + NOISE
    return ~may_cross.any(axis=0)
