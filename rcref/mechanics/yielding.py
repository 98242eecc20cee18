"""Where the steel of a section yields in tension."""

import numpy as np

from rcref.mechanics.body import Body, once_per_body
from rcref.mechanics.plane import Plane, View
from rcref.mechanics.ultimate import TENSION, governing, ultimate_plane
from rcref.model.materials import AnySteel, Steel, Table
from rcref.model.numbers import Array, exact


def _steels(body: Body) -> list[AnySteel]:
    """That of each bar, then that of each steel region."""
    regions = (solid.material for solid in body.section._solids if not solid.is_concrete)
    bars = [placed.steel for placed in body.section._placed_bars]
    return [*bars, *(steel for steel in regions if isinstance(steel, Steel | Table))]


def yield_points(body: Body, view: View) -> tuple[Array, Array]:
    """A row for each bar or steel region that can yield: its w, and the section's strain there."""
    edges = [last for (_, last), p in zip(view.spans, body.parts, strict=True) if not p.is_concrete]
    w = np.concatenate([view.w(body.bar_x, body.bar_y), *(edge[None] for edge in edges)])
    rows, strains = _yield_strains(body)
    return w[rows], strains


@once_per_body
def _yield_strains(body: Body) -> tuple[list[int], Array]:
    prestrains = [exact(placed.bar.prestrain) for placed in body.section._placed_bars]
    strains = {
        row: -steel._yield_strain - (prestrains[row] if row < len(prestrains) else 0)
        for row, steel in enumerate(_steels(body))
        if steel._yield_strain is not None
    }
    return list(strains), body.xp.array(list(strains.values())).reshape(-1, 1)


def real_ultimate_plane(body: Body, place: Array) -> tuple[Plane, Array]:
    """The ultimate plane and the name of its limit, which is "none" where there is no such plane.

    Steel without a strain limit still has a capacity in pure tension, if all of it yields.
    """
    plane = ultimate_plane(body, place)
    governs = governing(body, plane).name
    yielded = (governs == "none") & (place[0] == TENSION)
    steels = _steels(body) if yielded.any() else []
    if steels and all(isinstance(steel, Steel) and steel.fy for steel in steels):
        strain = np.minimum(_yield_strains(body)[1].min(axis=0), 0 * plane.top)
        top, bot = (np.where(yielded, strain, extreme) for extreme in (plane.top, plane.bot))
        plane, governs[yielded] = Plane(plane.view, top, bot, plane.drop), "yield"
    return plane, governs
