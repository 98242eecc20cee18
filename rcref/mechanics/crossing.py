"""Where a line in force space meets the failure surface.

Both forms of `capacity` are one problem. Take a point of the surface as four numbers: its three
forces as shares of the section's scale, and its angle in quarter turns. A query measures three
*offsets* of that point. The first two are zero at a crossing, and the third, its *progress*,
puts the crossings in order.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from rcref.mechanics.body import Body
from rcref.mechanics.law import clamp
from rcref.mechanics.newton import Iterate, newton
from rcref.mechanics.response import Response, respond
from rcref.mechanics.ultimate import COMPRESSION, TENSION, ultimate_plane
from rcref.model.batches import take
from rcref.model.numbers import Array


@dataclass(frozen=True)
class Lines:
    """Offsets are axes · (point - origin). Their Jacobian is positive where a line leaves."""

    origin: Array
    axes: Array

    def offsets(self, points: Array) -> Array:
        """`points` has the shape (4, ..., lines)."""
        spread = (slice(None), *[None] * (points.ndim - 2))
        shifted, axes = points - self.origin[spread], self.axes[:, *spread]
        return sum(axes[:, k] * shifted[k] for k in range(4))

    def __getitem__(self, rows: Any) -> "Lines":
        return take(self, rows)


def unit(body: Body, vectors: Array) -> tuple[Array, Array]:
    """The vectors' directions and lengths."""
    size = abs(vectors).max(axis=0)
    length = body.xp.sqrt(((vectors / size) ** 2).sum(axis=0))
    return vectors / size / length, size * length


def _cross(a: Array, b: Array) -> Array:
    return np.stack([a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)])


def rays(body: Body, fixed: Array, load: Array) -> Lines:
    """The lines fixed + factor·load. Progress is the distance from `fixed`."""
    along, _ = unit(body, load / body.scale)
    least_aligned = np.eye(3, dtype=int)[:, abs(along).argmin(axis=0)]
    first, _ = unit(body, _cross(along, least_aligned))
    zero = np.zeros_like(along[:1])
    axes = [np.concatenate([axis, zero]) for axis in (first, _cross(first, along), along)]
    return Lines(np.concatenate([fixed / body.scale, zero]), np.stack(axes))


def held_angles(body: Body, axial: Array, angle: Array) -> Lines:
    """A fixed axial force and angle. Progress is the moment about the neutral axis."""
    cos, sin = body.xp.cos_sin(angle)
    zero = np.zeros_like(cos)
    axes = [[zero + 1, zero, zero, zero], [zero, zero, zero, zero + 1], [zero, sin, -cos, zero]]
    return Lines(np.stack([axial / body.scale[0], zero, zero, angle / 90]), np.array(axes))


def surface_points(body: Body, place: Array, shares: Array | None = None) -> tuple[Array, Response]:
    """The four numbers of the points at `place`."""
    response = respond(body, ultimate_plane(body, place), shares)
    return np.concatenate([response.forces / body.scale, place[1:] / 90]), response


@dataclass(frozen=True)
class Spot:
    """Points of the failure surface.

    `shares` is how much of the block each jumping bar displaces. It is 0 or 1, except for a bar
    that is `pinned` to the block's edge to close the gap which its jump leaves in the surface.
    """

    place: Array
    shares: Array
    pinned: Array

    def __getitem__(self, rows: Any) -> "Spot":
        return take(self, rows)

    def __setitem__(self, rows: Any, other: "Spot") -> None:
        for mine, others in zip(vars(self).values(), vars(other).values(), strict=True):
            mine[:, rows] = others


def refine(
    body: Body, lines: Lines, start: Spot, reach: Array, nudge: Array, goal: Any, patience: int
) -> tuple[Spot, Iterate]:
    """Newton's method towards the crossings, going no further than `reach` from the start.

    Bars keep their shares, which makes the forces continuous. A pinned bar's share is an unknown,
    and its staying on the edge is an equation.
    """
    most_pinned = start.pinned.sum(axis=0).max(initial=0)
    slots = np.argsort(~start.pinned, axis=0, kind="stable")[:most_pinned]
    in_use = np.take_along_axis(start.pinned, slots, axis=0)
    first_shares = np.take_along_axis(start.shares, slots, axis=0)

    def spot_at(unknowns: Array, rows: Array) -> Spot:
        shares = start.shares[:, rows]
        free = np.where(in_use[:, rows], clamp(unknowns[2:], 0, 1), first_shares[:, rows])
        np.put_along_axis(shares, slots[:, rows], free, axis=0)
        return Spot(unknowns[:2], shares, start.pinned[:, rows])

    def residual(unknowns: Array, rows: Array) -> Array:
        spot = spot_at(unknowns, rows)
        points, response = surface_points(body, spot.place, spot.shares)
        off_edge = np.take_along_axis(response.jumps.margin, slots[:, rows], axis=0)
        return np.concatenate([lines[rows].offsets(points)[:2], off_edge * in_use[:, rows]])

    low, high = start.place - reach, start.place + reach
    low[0], high[0] = clamp(low[0], TENSION, None), clamp(high[0], None, COMPRESSION)
    # A share may stray past 0 or 1, where it stops counting and leaves the rest to the others.
    zero = np.zeros_like(first_shares)
    best = newton(
        body.xp,
        residual,
        np.concatenate([start.place, first_shares]),
        (np.concatenate([low, zero - 1]), np.concatenate([high, zero + 2])),
        np.concatenate([nudge, zero + body.xp.sqrt(body.xp.epsilon)]),
        goal,
        patience,
    )
    return spot_at(best.unknowns, np.arange(start.place.shape[1])), best


def check(body: Body, lines: Lines, spot: Spot) -> tuple[Array, Array]:
    """The error and the progress of each spot. A bar on the wrong side of its edge is an error."""
    points, response = surface_points(body, spot.place, spot.shares)
    offsets, margin = lines.offsets(points), response.jumps.margin
    astray = np.maximum(np.where(spot.shares > 0, -margin, 0), np.where(spot.shares < 1, margin, 0))
    return abs(np.concatenate([offsets[:2], astray])).max(axis=0), offsets[2]
