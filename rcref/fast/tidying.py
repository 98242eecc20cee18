"""Of the planes that give the same forces, picks the one that an engineer would expect."""

from dataclasses import replace

import numpy as np

from rcref.fast.search import TOLERANCE
from rcref.mechanics.body import Body
from rcref.mechanics.crossing import Lines, Spot, check, refine, surface_points
from rcref.mechanics.newton import newton
from rcref.mechanics.plane import one_turn
from rcref.mechanics.ultimate import COMPRESSION, POLES, ultimate_plane
from rcref.mechanics.uniqueness import is_unique
from rcref.model.numbers import Array


def tidied(body: Body, lines: Lines, spot: Spot, found: Array, angle_is_free: bool) -> Spot:
    """The same crossings, moved to a uniform strain or to an angle on an axis where that fits."""
    chosen = np.flatnonzero(found)
    for first in range(0, len(chosen), body.chunk):
        rows = chosen[first : first + body.chunk]
        spot[rows] = _tidied(body, lines[rows], spot[rows], angle_is_free)
    return spot


def _tidied(body: Body, lines: Lines, spot: Spot, angle_is_free: bool) -> Spot:
    spot.place[1] = one_turn(spot.place[1]) if angle_is_free else 90 * lines.origin[3]
    error, progress = check(body, lines, spot)
    slivers = ~lines.origin.any(axis=0) & (progress < 1e-4) & (progress > 0) & (spot.place[0] > 0)
    if angle_is_free and slivers.any():
        spot.place[:, slivers] = _sharpened(body, lines[slivers], spot[slivers])
        error, progress = check(body, lines, spot)

    def adopt(rows: Array, other: Spot) -> None:
        other_error, other_progress = check(body, lines[rows], other)
        as_good = other_error <= np.clip(4 * error[rows], 1e-14, TOLERANCE)
        same = as_good & (abs(other_progress - progress[rows]) <= TOLERANCE)
        spot[rows[same]] = other[same]

    if angle_is_free:
        position, angle = spot.place
        on_axis = 90 * np.rint(angle / 90)
        free = ~is_unique(body, ultimate_plane(body, spot.place), ultimate=True)
        rows = np.flatnonzero((angle != on_axis) & (free | (abs(angle - on_axis) < 1e-6)))
        if len(rows):
            start = replace(spot[rows], place=np.stack([position, on_axis % 360])[:, rows])
            along = np.tile([[1.0], [0.0]], len(rows))
            adopt(rows, refine(body, lines[rows], start, along, 1e-8 * along, 4e-16, patience=2)[0])

    for pole, point in zip(POLES.T, surface_points(body, POLES)[0].T, strict=True):
        at_pole = lines.offsets(point[:, None])[2]
        if len(rows := np.flatnonzero(abs(at_pole - progress) <= TOLERANCE)):
            other = spot[rows]
            other.place[: 1 + angle_is_free] = pole[: 1 + angle_is_free, None]
            other.shares[:], other.pinned[:] = pole[0] == COMPRESSION, False
            adopt(rows, other)
    return spot


def _sharpened(body: Body, lines: Lines, spot: Spot) -> Array:
    """A sliver's forces are so small that only a residual relative to them fixes its place."""

    def residual(place: Array, rows: Array) -> Array:
        offsets = lines[rows].offsets(surface_points(body, place, spot.shares[:, rows])[0])
        return offsets[:2] / np.maximum(offsets[2], 1e-100)

    position, angle = spot.place
    bounds = (
        np.stack([position / 100, angle - 30]),
        np.stack([np.minimum(4 * position, 1), angle + 30]),
    )
    nudge = np.minimum(position, 0.01) * np.array([[1e-4], [1e-2]])
    best = newton(body.xp, residual, spot.place, bounds, nudge, 1e-15, patience=8).unknowns
    best[1] = one_turn(best[1])
    return np.where(check(body, lines, replace(spot, place=best))[0] <= TOLERANCE, best, spot.place)
