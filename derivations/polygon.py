"""Area integrals as sums over edges, by Green's theorem: ∬ f dA = -∮ (∫ f dv) dw.

The stress varies with w alone. An edge of an anticlockwise ring runs through
(w + τ·dw, v + τ·dv) for -1 ≤ τ ≤ 1, and mₖ is the mean of τᵏ·σ along it.
"""

from itertools import pairwise

from sympy import Expr, Poly, S, factor, integrate, symbols

from derivations.kernels import mean_of_power

w, v, dw, dv = symbols("w v dw dv", real=True)
means = symbols("m0:4", real=True)

FORCE_WEIGHTS = (S.One, w, v)
STIFFNESS_WEIGHTS = (*FORCE_WEIGHTS, w**2, w * v, v**2)


def edge_share(weight: Expr) -> Expr:
    """One edge's share of ∬ σ·weight dA, for a weight that is a product of w and v.

    A factor v + τ·dv turns each mₖ into v·mₖ + dv·mₖ₊₁. Left nested, the shares have common parts.
    """
    (((of_v, of_w), coefficient),) = Poly(-integrate(weight, v), v, w).terms()
    weighted = means
    for middle, half in [(v, dv)] * of_v + [(w, dw)] * of_w:
        weighted = [middle * low + half * high for low, high in pairwise(weighted)]
    return 2 * coefficient * dw * weighted[0]


def edge_moment(weight: Expr) -> Expr:
    """One edge's share of ∬ weight dA."""
    return factor(edge_share(weight).subs({m: mean_of_power(i) for i, m in enumerate(means)}))
