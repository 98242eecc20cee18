"""Which of a line's crossings is the failure: the first place where the line leaves."""

from dataclasses import dataclass, replace

import numpy as np

from rcref.fast.mesh import mesh_of
from rcref.fast.poles import beyond_a_tip
from rcref.fast.search import SAME_POINT, TOLERANCE, Crossings, search
from rcref.fast.shortcuts import quick_exits
from rcref.fast.tidying import tidied
from rcref.mechanics.body import Body
from rcref.mechanics.crossing import Lines, Spot, check, rays
from rcref.model.batches import joined
from rcref.model.numbers import Array

_LINES_AT_ONCE = 1000
_GRAZING = 1e-4


@dataclass(frozen=True)
class Failures:
    """For each line: where it leaves, and where it entered if it starts outside.

    A line is `doubtful` if it has no exit although the search could not rule one out.
    """

    exit: Spot
    has_exit: Array
    entry: Spot
    has_entry: Array
    doubtful: Array


def find_failures(body: Body, lines: Lines, are_rays: bool) -> Failures:
    """A ray starts at progress 0. A line at a held angle has no start, and only leaves."""
    count, step = lines.origin.shape[1], min(body.chunk, _LINES_AT_ONCE)
    shares = np.zeros((len(body.jumping), count))
    exit_, entry = (Spot(np.ones((2, count)), shares.copy(), shares.astype(bool)) for _ in range(2))
    has_exit, has_entry, doubtful = np.zeros((3, count), dtype=bool)
    for first in range(0, count, step):
        chunk = slice(first, first + step)
        exit_[chunk], has_exit[chunk] = quick_exits(body, lines[chunk], are_rays)
    if len(rows := np.flatnonzero(~has_exit)):
        found = searched_failures(body, lines[rows], are_rays)
        exit_[rows], entry[rows], doubtful[rows] = found.exit, found.entry, found.doubtful
        has_exit[rows], has_entry[rows] = found.has_exit, found.has_entry
    return Failures(exit_, has_exit, entry, has_entry, doubtful)


def searched_failures(body: Body, lines: Lines, are_rays: bool) -> Failures:
    """The same without the shortcuts."""
    count = lines.origin.shape[1]
    start = np.full(count, 0.0 if are_rays else -np.inf)
    # Zero load is never outside, unless prestrain moves the surface: nothing behind it matters.
    known_inside = ~lines.origin.any(axis=0) & ~body.prestrain.any() | (not are_rays)
    floor = np.where(known_inside, start - SAME_POINT, -np.inf)
    unsettled = np.zeros(count, dtype=bool)

    def crossings_of(rows: Array, past: Array, caution: float) -> list[Crossings]:
        groups = []
        for chunk in np.array_split(rows, 1 + len(rows) // _LINES_AT_ONCE):
            found, unsettled[chunk] = search(body, lines[chunk], past[chunk], floor[chunk], caution)
            groups.append(replace(found, line=chunk[found.line]))
        return groups

    crossings = joined(*crossings_of(np.arange(count), start, caution=0))
    exit_, entry, entered = _choose(crossings, start, known_inside, body.softens)
    # A line that leaves has entered, and one that enters again has left. Look again, with wider
    # margins, where such a crossing is missing.
    again = np.flatnonzero((np.append(crossings.side, -1)[exit_] <= 0) | ~entered)
    if len(again):
        past = np.where(body.softens & ~entered, np.inf, start)
        crossings = joined(crossings, *crossings_of(again, past, caution=0.5))
        exit_, entry, _ = _choose(crossings, start, known_inside, body.softens)
    # Tips and loops of the surface can make a start seem outside that is not.
    if len(rows := np.flatnonzero((entry >= 0) & lines.origin.any(axis=0))):
        known_inside[rows] = _is_carried(body, lines.origin[:3, rows])
        exit_, entry, _ = _choose(crossings, start, known_inside, body.softens)
    doubtful = (exit_ < 0) & unsettled & ~beyond_a_tip(mesh_of(body), lines)
    at_exit, at_entry = (
        tidied(body, lines, _spots(crossings, i), i >= 0, are_rays) for i in (exit_, entry)
    )
    return Failures(at_exit, exit_ >= 0, at_entry, entry >= 0, doubtful)


def _is_carried(body: Body, points: Array) -> Array:
    """Whether the ray from zero load reaches each of the points before it leaves."""
    lines = rays(body, 0 * points, points * body.scale)
    found = find_failures(body, lines, are_rays=True)
    reached = check(body, lines, found.exit)[1] >= np.linalg.norm(points, axis=0) - SAME_POINT
    return found.has_exit & ~found.has_entry & reached


def _choose(
    found: Crossings, start: Array, known_inside: Array, softens: bool
) -> tuple[Array, Array, Array]:
    """For each line: the index of its exit and of its entry, or -1; and whether it has entered."""
    count, progress, line = len(start), found.progress, found.line
    leaves, enters = found.side > 0, found.side < 0
    pinned = found.pinned.any(axis=0)
    ahead = progress > start[line] + SAME_POINT

    def first(chosen: Array) -> Array:
        return found.least(progress, chosen, count)

    def last(chosen: Array) -> Array:
        return -found.least(-progress, chosen, count)

    first_entry = first(enters & ahead)
    last_entry, last_exit = last(enters & ~ahead), last(leaves & ~ahead)
    has_entered = np.isfinite(last_entry)
    inside = has_entered & (last_entry >= last_exit - SAME_POINT)
    leaves_first = first(leaves & ahead) < first_entry - SAME_POINT
    # Softening turns lobes of the surface inside out, so a ray from outside can seem to leave.
    by_lobe = leaves_first & softens & np.isinf(last(~ahead)) & np.isfinite(first_entry)
    inside |= known_inside | (leaves_first & ~by_lobe)
    # From outside, a line may seem to leave by the very vertex at which it enters.
    entry_at = np.where(inside, np.inf, first_entry)
    past_entry = ahead & (np.isinf(entry_at)[line] | (progress > entry_at[line] + SAME_POINT))
    # From inside, a ray fails at its first ultimate state, even where the surface has looped.
    # One that starts on the surface can stay within rounding of it for a short way.
    on_surface = np.isfinite(first(abs(progress) <= SAME_POINT))
    within = (inside & np.isfinite(start))[line] & ~(on_surface[line] & (progress < _GRAZING))
    fails = past_entry & (leaves | within & ~pinned)

    # A pinned bar closes a gap. In a fold the same ray has a crossing without one, which counts.
    reentry = first(enters & ~fails & (progress > first(fails)[line] + SAME_POINT))
    whole = fails & ~pinned & (progress < reentry[line])
    exit_at: Array = np.where(np.isfinite(first(whole)), first(whole), first(fails))
    # Failing that, the line only touches the surface, or starts on it and points outwards.
    touch_at = last((progress >= start[line] - TOLERANCE) & ~(enters & found.clean))
    exit_at = np.where(np.isfinite(exit_at), exit_at, touch_at)

    exit_index = _index_at(found, exit_at)
    entry_at = np.where(by_lobe & ~inside, first(ahead), entry_at)
    entry_index = np.where(exit_index < 0, -1, _index_at(found, entry_at))
    return exit_index, entry_index, known_inside | has_entered | (entry_index >= 0)


def _index_at(found: Crossings, progress: Array) -> Array:
    index = np.full(len(progress), -1)
    matches = np.flatnonzero(found.progress == progress[found.line])[::-1]
    index[found.line[matches]] = matches
    return index


def _spots(found: Crossings, index: Array) -> Spot:
    """The chosen crossings, with a harmless point of the surface where there is none."""

    def pick(values: Array, filler: float) -> Array:
        padded = np.concatenate([values, np.full((len(values), 1), filler, values.dtype)], axis=1)
        return padded[:, index]

    return Spot(pick(found.place, 1), pick(found.shares, 0), pick(found.pinned, 0))
