"""Why a section has no ultimate state for a query."""

import numpy as np

from rcref.mechanics.body import Body
from rcref.mechanics.crossing import surface_points
from rcref.mechanics.ultimate import POLES, governing, ultimate_plane
from rcref.model.errors import NoSolution

NO_LIMIT = (
    "No strain limit is reached, however far the strains grow. "
    "Give the steel an eps_u, and the concrete a law with an eps_cu."
)
NO_TENSION = (
    "The section has no steel and its concrete takes no tension, so it cannot carry this load. "
    "It needs a compressive force that acts within its outline."
)


class Reasons:
    def __init__(self, body: Body) -> None:
        self._tension, self._squash = surface_points(body, POLES)[1].forces[0]
        unlimited = governing(body, ultimate_plane(body, POLES)).name == "none"
        self._unbounded = (
            unlimited & (abs(np.array([self._tension, self._squash])) > 1e6 * body.force_scale)
        ).any()
        self._has_steel, self._softens = body.has_steel, body.softens

    def unlimited(self) -> NoSolution:
        """The line leaves where only infinite strains would take it."""
        return NoSolution(NO_LIMIT if self._has_steel else NO_TENSION)

    def not_carried(self) -> NoSolution:
        """No part of a load is in equilibrium within the limits."""
        beyond = "The load is beyond the capacity, and has no load factor."
        return NoSolution(beyond if self._has_steel else f"{NO_TENSION} The load factor is 0.")

    def missed(self, axial: float, starts_at_zero: bool) -> NoSolution:
        """The line does not meet the surface."""
        if axial > self._squash and self._softens:
            reason = (
                "No ultimate state has N = {}. The squash load at the strain limit is {}; "
                "softening concrete can carry more before it, which strains shows."
            )
            return NoSolution(reason, axial, self._squash)
        if axial > self._squash:
            return NoSolution("N = {} is above the squash load, {}.", axial, self._squash)
        if axial < self._tension and self._has_steel:
            reason = "N = {} is beyond the capacity in pure tension, {}."
            return NoSolution(reason, axial, self._tension)
        if not self._has_steel and axial <= 0:
            return NoSolution(NO_TENSION)
        if self._unbounded and starts_at_zero:
            return NoSolution(NO_LIMIT)
        return NoSolution(
            "The section cannot carry the fixed forces, and no multiple of the load brings them "
            "within its capacity."
        )
