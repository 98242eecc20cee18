# Written by `python -m derivations`. Do not edit: change the derivation and run it again.
"""An edge's share of area integrals. It runs from (w - dw, v - dv) to (w + dw, v + dv)."""

from typing import Any


def moments(w: Any, v: Any, dw: Any, dv: Any) -> tuple[Any, ...]:
    """The integrals of 1, w, v, w², w·v and v²."""
    c0 = 2*v
    c1 = dv*dw
    c2 = 3*v
    c3 = 2*dw/3
    c4 = dv**2
    c5 = v**2
    c6 = 3*c5
    c7 = dw/3
    return (
        -c0*dw,
        -c3*(c1 + c2*w),
        -c7*(c4 + c6),
        -c3*(2*c1*w + c2*w**2 + dw**2*v),
        -c7*(c0*c1 + c4*w + c6*w),
        -c3*v*(c4 + c5),
    )


def axial(w: Any, v: Any, dw: Any, dv: Any, m0: Any, m1: Any) -> tuple[Any, ...]:
    """The integral of the stress."""
    return (
        -2*dw*(dv*m1 + m0*v),
    )


def forces(w: Any, v: Any, dw: Any, dv: Any, m0: Any, m1: Any, m2: Any) -> tuple[Any, ...]:
    """The integrals of the stress times 1, w and v."""
    c0 = dv*m1 + m0*v
    c1 = 2*dw
    c2 = dv*m2 + m1*v
    return (
        -c0*c1,
        -c1*(c0*w + c2*dw),
        -dw*(c0*v + c2*dv),
    )


def stiffness(w: Any, v: Any, dw: Any, dv: Any, m0: Any, m1: Any, m2: Any, m3: Any) -> tuple[Any, ...]:
    """The integrals of the tangent times 1, w, v, w², w·v and v²."""
    c0 = dv*m1 + m0*v
    c1 = 2*dw
    c2 = dv*m2 + m1*v
    c3 = c0*w + c2*dw
    c4 = c0*v + c2*dv
    c5 = dv*m3 + m2*v
    c6 = c2*v + c5*dv
    return (
        -c0*c1,
        -c1*c3,
        -c4*dw,
        -c1*(c3*w + dw*(c2*w + c5*dw)),
        -dw*(c4*w + c6*dw),
        -2*dw*(c4*v + c6*dv)/3,
    )
