"""From the forces of an ultimate state to a design code's resistance."""

from typing import Any

import numpy as np

from rcref.mechanics import measures
from rcref.mechanics.body import Body
from rcref.mechanics.law import clamp
from rcref.model.arithmetic import Arithmetic
from rcref.model.code import Code
from rcref.model.numbers import Array
from rcref.model.results import Design, Forces, State


def phi_at(xp: Arithmetic, code: Code | None, tension: Array) -> Array:
    """The strength reduction factor for the greatest tensile strain in a bar.

    It is 1 in a code whose factors are on the materials.
    """
    transition = code._transition() if code else None
    if transition is None:
        return 0 * tension + 1
    first_strain, first_phi, last_strain, last_phi = map(xp.constant, vars(transition).values())
    share = clamp((tension - first_strain) / (last_strain - first_strain), 0, 1)
    return first_phi + (last_phi - first_phi) * share


def axial_cap(body: Body) -> Any:
    """The most that the code lets the section carry in compression, or None."""
    code = body.section.code
    cap = code._axial_cap(measures.gross(body.xp, body.section)) if code else None
    return None if cap is None else body.xp.constant(cap)


def design_of(body: Body, state: State, governs: Any) -> Design | None:
    if body.section.code is None:
        return None
    xp, cap = body.xp, axial_cap(body)
    tension = -state.eps_steel_bot if len(body.bar_x) else 0 * state.N
    # Steel that yields without a limit can go on to any strain.
    phi = phi_at(xp, body.section.code, tension + (np.asarray(governs) == "yield"))
    reduced = phi * np.stack([state.N, state.Mx, state.My])
    capped = np.zeros(len(phi), bool) if cap is None else reduced[0] > cap
    limit = 0 * phi + (xp.constant(0) * xp.nan if cap is None else cap)
    force, moment_x, moment_y = reduced * np.where(capped, xp.ratio(limit, reduced[0]), 1)
    return Design(force, moment_x, moment_y, phi, Forces(*reduced), limit, capped)
