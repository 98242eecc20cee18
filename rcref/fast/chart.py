"""What the mesh tells about a line at once: where it may leave, and whether it does so only once.

A ray leaves only once if every cell that it may pass through faces outwards along it. A line at a
held angle does if the axial force rises steadily through its value.
"""

import numpy as np

from rcref.fast.cells import NOISE, Cells, bar_directions, span
from rcref.fast.mesh import mesh_of
from rcref.mechanics.body import Body, once_per_body
from rcref.mechanics.crossing import Lines, surface_points
from rcref.model.batches import columns
from rcref.model.numbers import Array

# The least cosine between a ray and a facet's normal that counts as facing outwards.
_STEEP = 0.1
# Between its samples that cosine may dip further, by this share of its swing over the cell.
_DIP = 0.25
# A ray from further off than this many widths of the surface is placed too coarsely.
_FAR = 1000
_NO_AREA = 1e-12
# The share of a cell over which its tangents are taken.
_NUDGE = 1e-3
# Keeps the pairs of rays and cells in the processor's cache.
_RAYS_AT_ONCE = 128


def _without_jumps(body: Body, places: Array) -> Array:
    """The forces at places of any shape, as if no bar displaced a block."""
    place, shares = places.reshape(2, -1), np.zeros((len(body.jumping), 1))
    starts = range(0, place.shape[1], body.chunk)
    chunks = [surface_points(body, place[:, i : i + body.chunk], shares)[0] for i in starts]
    return np.concatenate(chunks, axis=1)[:3].reshape(3, *places.shape[1:])


@once_per_body
def _points(body: Body) -> Array:
    cells = mesh_of(body).cells
    return _without_jumps(body, cells.places) if len(body.jumping) else cells.points[:3]


def _corner_normals(body: Body, cells: Cells, stretch: Array) -> Array:
    """The surface's own unit normal just inside each corner of each cell; NaN if it has none.

    Beside a crease the surface can curl far more than the facets show.
    """
    corners = np.array([[0, 0, 1, 1], [0, 1, 0, 1]]) * (1 - _NUDGE)
    nudges = np.array([[0, 1, 0], [0, 0, 1]]) * _NUDGE
    shares = (corners[:, None] + nudges[..., None])[..., None]
    places = cells.low[:, None, None] + shares * cells.size[:, None, None]
    at, deeper, turned = (_without_jumps(body, places) * stretch[:, None, None]).swapaxes(0, 1)
    normal = np.cross(turned - at, deeper - at, axis=0) / _NUDGE**2
    area = np.linalg.norm(normal, axis=0)
    return normal / np.where(area > 100 * _NO_AREA, area, np.nan)


class RayChart:
    """The mesh in coordinates that are stretched to make the surface round.

    Each cell has a box in a frame of its own, and four facets between its samples.
    """

    def __init__(self, body: Body) -> None:
        cells, points = mesh_of(body).cells, _points(body)
        self._stretch = 1 / np.maximum(np.ptp(points, axis=(1, 2, 3)), NOISE)[:, None]
        self._boxes = _Boxes(body, cells, self._stretch)
        self._facets = _Facets(cells, points * self._stretch[:, None, None])
        self._corners = _corner_normals(body, cells, self._stretch)

    def seeds(self, lines: Lines) -> tuple[Array, Array]:
        """A place near each ray's crossing, and whether all cells on its way face outwards."""
        start, along = lines.origin[:3] * self._stretch, lines.axes[2, :3] * self._stretch
        along /= np.linalg.norm(along, axis=0)
        line, cell = self._boxes.met_by(start, along)
        paired = columns(along, line)
        places, miss, cosines = self._facets.met_by(cell, columns(start, line), paired)
        at_corners = np.einsum("akp,ap->kp", columns(self._corners, cell), paired)
        least, most = cosines.min(axis=0), cosines.max(axis=0)
        lowest, highest = np.fmin.reduce([least, *at_corners]), np.fmax.reduce([most, *at_corners])
        inwards = (least < _STEEP) | (lowest < _DIP * (highest - lowest))
        sure, place = np.zeros(start.shape[1], dtype=bool), np.ones_like(start[:2])
        sure[line] = True
        sure[line[inwards]] = False
        nearest_last = np.argsort(-miss)
        place[:, line[nearest_last]] = places[:, nearest_last]
        return place, sure & (abs(start).max(axis=0) < _FAR)


class _Boxes:
    def __init__(self, body: Body, cells: Cells, stretch: Array) -> None:
        smooth = cells.smooth[:3] * stretch[:, None, None]
        spread = smooth - smooth.mean(axis=(1, 2), keepdims=True)
        axes = np.linalg.eigh(np.einsum("aijc,bijc->cab", spread, spread))[1]
        self._frame = frame = np.ascontiguousarray(axes.T)
        least, most = span(np.einsum("abc,bijc->aijc", frame, smooth), widening=2)
        levers = np.einsum("abc,br->arc", frame, stretch * bar_directions(body)[:3])
        play = (abs(levers) * cells.play).sum(axis=1)
        self._extent = (most - least) / 2 + play + 0.02 * (most - least).max(axis=0) + 1e-9
        self._centre = np.einsum("abc,ac->bc", frame, (least + most) / 2)
        self._radius = np.linalg.norm(self._extent, axis=0) + 1e-6

    def met_by(self, start: Array, along: Array) -> tuple[Array, Array]:
        """Pairs of a ray and a box that it passes through."""
        pairs = []
        for first in range(0, start.shape[1], _RAYS_AT_ONCE):
            rays = np.s_[:, first : first + _RAYS_AT_ONCE]
            line, cell = self._spheres_met(start[rays], along[rays])
            hit = self._passes(cell, columns(start[rays], line), columns(along[rays], line))
            pairs.append([first + line[hit], cell[hit]])
        line, cell = np.hstack(pairs)
        return line, cell

    def _passes(self, cell: Array, start: Array, along: Array) -> Array:
        frame = columns(self._frame, cell)
        offset = np.einsum("abp,bp->ap", frame, columns(self._centre, cell) - start)
        rate = np.einsum("abp,bp->ap", frame, along)
        rate[abs(rate) < 1e-100] = 1e-100
        middle, half = offset / rate, columns(self._extent, cell) / abs(rate)
        return (middle - half).max(axis=0, initial=0) <= (middle + half).min(axis=0)

    def _spheres_met(self, start: Array, along: Array) -> tuple[Array, Array]:
        """Both tests are sums of a ray's terms times a cell's, so each is one matrix product."""
        centre, radius, behind = self._centre, self._radius, (start * along).sum(axis=0)
        foot, one = start - behind * along, np.ones_like(behind)
        # The squared radius, less the centre's squared distance from the line.
        of_rays = [*(along * along[:, None]), foot, -(foot**2).sum(axis=0), one]
        of_cells = [*(centre * centre[:, None]), 2 * centre, np.ones_like(radius)]
        near = (
            np.vstack(of_rays).T @ np.vstack([*of_cells, radius**2 - (centre**2).sum(axis=0)]) >= 0
        )
        near &= np.vstack([along, one]).T @ np.vstack([centre, radius]) >= behind[:, None]
        line, cell = np.divmod(np.flatnonzero(near), len(radius))
        return line, cell


class _Facets:
    """Arrays end in (4, cells). `_duals` turns a vector into its two coordinates in the facet,
    from -1 to 1 across it, and its height above it."""

    def __init__(self, cells: Cells, points: Array) -> None:
        def corners(values: Array) -> list[Array]:
            halves = slice(0, 2), slice(1, 3)
            return [values[:, i, j].reshape(len(values), 4, -1) for i in halves for j in halves]

        a, b, c, d = corners(points)
        self._centre, self._place = (a + b + c + d) / 4, np.mean(corners(cells.places), axis=0)
        self._half_size = cells.size / 4
        first, second = (c + d - a - b) / 4, (b + d - a - c) / 4
        normal = np.cross(second, first, axis=0)
        area = np.linalg.norm(normal, axis=0)
        self._has_area = 8 * area > _NO_AREA
        scale = self._has_area / np.maximum(area, 1e-100)
        normal *= scale
        in_facet = np.cross(normal, second, axis=0), np.cross(first, normal, axis=0)
        # A facet without area repeats the cell's largest, and a cell without any faces no way.
        largest = np.take_along_axis(normal, area.argmax(axis=0)[None, None], axis=1)
        normal = np.where(self._has_area, normal, largest)
        self._duals = np.array([*(dual * scale for dual in in_facet), normal])

    def met_by(self, cell: Array, start: Array, along: Array) -> tuple[Array, Array, Array]:
        """For pairs of a cell and a ray: the place of the facets that is nearest the crossing, how
        far off it is, and the cosine between the ray and each facet's normal."""
        duals = columns(self._duals, cell)
        offset = np.einsum("abfp,bfp->afp", duals, start[:, None] - columns(self._centre, cell))
        rate = np.einsum("abfp,bp->afp", duals, along)
        inside = offset[:2] - rate[:2] * (offset[2] / np.maximum(rate[2], 1e-3))
        miss = np.where(self._has_area[:, cell], abs(inside).max(axis=0), np.inf)
        facet, pair = miss.argmin(axis=0), np.arange(len(cell))
        # Creases run along the sides of facets, and Newton's method has to start off them.
        step = np.clip(inside[:, facet, pair], -0.98, 0.98) * self._half_size[:, cell]
        return self._place[:, facet, cell] + step, miss[facet, pair], rate[2]


class AxialChart:
    """The axial force on the mesh's lines. `poles` are those of the two uniform strains."""

    def __init__(self, body: Body) -> None:
        (self._positions, row), (self._angles, column) = (
            np.unique(values, return_inverse=True) for values in mesh_of(body).cells.places
        )
        self._axial = axial = np.zeros((len(self._angles), len(self._positions)))
        axial[column, row] = _points(body)[0]
        self.poles = tension, compression = axial[:, 0].max(), axial[:, -1].min()
        falls = np.diff(axial, axis=1) < -NOISE
        if body.softens:
            # Near uniform compression the force can turn back between any two samples.
            falls |= self._positions[1:] > 1.3
        middle, margin = (tension + compression) / 2, 0.02 * (compression - tension)
        before, after = axial[:, :-1][falls], axial[:, 1:][falls]
        self._least = (before[after < middle] + margin).max(initial=tension + 1e-6)
        self._most = (after[before >= middle] - margin).min(initial=compression - 1e-6)

    def is_steady(self, axial: Array | float) -> Array:
        return (self._least < axial) & (axial < self._most)

    def seeds(self, axial: Array, angle: Array) -> tuple[Array, Array]:
        """A position near each root, and the force's slope there."""
        between = np.interp(angle, self._angles, np.arange(len(self._angles)))
        column = np.minimum(between.astype(int), len(self._angles) - 2)
        share = (between - column)[:, None]
        table = (1 - share) * self._axial[column] + share * self._axial[column + 1]
        upper = np.maximum((table >= axial[:, None]).argmax(axis=1), 1)
        below, above = table[np.arange(len(axial)), [upper - 1, upper]]
        first, last = self._positions[upper - 1], self._positions[upper]
        slope = np.maximum(above - below, NOISE) / (last - first)
        return np.minimum(np.maximum(first + (axial - below) / slope, first), last), slope

    def seed(self, axial: float, angle: float) -> float:
        """A coarser position for a single root, at a tenth of the cost."""
        table = self._axial[abs(self._angles - angle).argmin()]
        return float(np.interp(axial, table, self._positions))


ray_chart, axial_chart = once_per_body(RayChart), once_per_body(AxialChart)
