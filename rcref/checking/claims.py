"""Verdicts on claimed numbers."""

import difflib
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from rcref.checking.safety import unsafe_side
from rcref.files.cells import read_number
from rcref.files.problem import Query
from rcref.model.errors import InputError, NoSolution
from rcref.model.kinds import kind_of
from rcref.model.numbers import exact, real
from rcref.model.results import is_number, leaves

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Claim:
    """`value` is a decimal with the digits that were printed, or a word."""

    quantity: str
    value: Decimal | str
    erratum: str | None = None
    text: str = ""

    @property
    def half_unit(self) -> Fraction:
        exponent = self.value.as_tuple().exponent if isinstance(self.value, Decimal) else 0
        return Fraction(10) ** int(exponent) / 2

    def difference(self, computed: Any) -> Fraction | None:
        """None unless both are numbers."""
        if isinstance(self.value, str) or not _is_finite(computed):
            return None
        difference = Fraction(self.value) - exact(computed)
        return (difference + 180) % 360 - 180 if kind_of(self.quantity) == "angle" else difference

    def agrees(self, computed: Any, slack: Any = 0) -> bool:
        if isinstance(self.value, str):
            return self.value.casefold() == str(computed).casefold()
        difference = self.difference(computed)
        # An exact half rounds either way, and the computed value's own last digit must not decide.
        return difference is not None and abs(difference) <= self.half_unit * (1 + 1e-7) + slack


@dataclass(frozen=True)
class Judged:
    """A claim `fails` if it differs, or if it agrees although an erratum says that it does not."""

    query: str
    quantity: str
    claimed: str
    computed: Any
    difference: float | None
    verdict: str
    unsafe: bool
    explanation: str | None
    fails: bool


def _is_finite(value: Any) -> bool:
    return (is_number(value) and math.isfinite(value)) or type(value) is int


def read_claim(quantity: str, given: Any, place: str, erratum: Any = None) -> Claim:
    if erratum is not None and not (isinstance(erratum, str) and erratum.strip()):
        raise InputError(place.replace("claims", "errata"), "must give the reason as text.")
    if isinstance(given, bool) or (isinstance(given, str) and given.strip()[:1].isalpha()):
        return Claim(quantity, str(given).strip(), erratum)
    value = given if isinstance(given, Decimal) else read_number(str(given).strip(), place)
    real(value, place)
    is_plain = isinstance(given, str) and re.fullmatch(r"-?\d+(\.\d+)?(e-?\d+)?", given)
    return Claim(quantity, value, erratum, given if is_plain else "")


def claims_of(query: Query) -> list[Claim]:
    return [
        read_claim(quantity, given, f"{query.place}.claims.{quantity}", query.errata.get(quantity))
        for quantity, given in query.claims.items()
    ]


def values_of(result: Any) -> Values:
    return {} if isinstance(result, NoSolution) else dict(leaves(result))


def path_of(quantity: str, values: Values) -> str:
    """The quantity's proper path. `bars.0.force` and `mx` stand for `bars[0].force` and `Mx`."""
    path = re.sub(r"\.(\d+)(?=\.|$)", r"[\1]", "".join(quantity.split()))
    if path in values or not values:
        return path
    same = [known for known in values if known.casefold() == path.casefold()]
    if len(same) == 1:
        return same[0]
    if any(value is None and path.startswith(f"{known}.") for known, value in values.items()):
        return path
    nearest = difflib.get_close_matches(path[:100], list(values)[:2000], n=3, cutoff=0.4)
    remedy = f"Did you mean {' or '.join(nearest)}?" if nearest else "See what solve --json gives."
    raise InputError("", f"is not a quantity of this result. {remedy}")


def largest_of_each_kind(values: Values) -> dict[str, Fraction]:
    largest: dict[str, Any] = {}
    for path, value in values.items():
        # The neutral axis of a nearly uniform strain is far away, and says nothing about size.
        if _is_finite(value) and not path.endswith(("dist", "depth")):
            largest[kind_of(path)] = max(largest.get(kind_of(path), 0), abs(value))
    return {kind: exact(value) for kind, value in largest.items()} | {"angle": Fraction(360)}


def judge(claim: Claim, query: Query, values: Values, largest: Mapping[str, Fraction]) -> Judged:
    computed = values.get(claim.quantity)
    if isinstance(claim.value, str) and is_number(computed):
        raise InputError("", f"is {claim.value!r}. Give a number.")
    difference, kind = claim.difference(computed), kind_of(claim.quantity)
    explanation = (
        None if _is_finite(computed) or isinstance(claim.value, str) else "It has no value here."
    )
    if claim.agrees(computed):
        verdict = "agrees"
        explanation = claim.erratum and "An erratum is recorded for this claim, which is right."
    elif claim.erratum:
        verdict, explanation = "erratum", claim.erratum
    elif difference is None:
        verdict = "differs"
    else:
        # Plain ratios are too unlike one another to share a size.
        sizes = [abs(exact(computed)), 0 if kind == "ratio" else largest.get(kind, 0)]
        verdict = "close" if abs(difference) <= query.tolerance * max(sizes) else "differs"
    return Judged(
        query.name or query.place,
        claim.quantity,
        str(claim.value) if isinstance(claim.value, str) else claim.text or _printed(claim.value),
        computed,
        None if difference is None else float(difference),
        verdict,
        verdict in ("differs", "erratum") and _is_unsafe(claim, query.type, computed),
        explanation,
        verdict == "differs" or (verdict == "agrees" and bool(claim.erratum)),
    )


def _printed(value: Decimal) -> str:
    exponent = int(value.as_tuple().exponent)
    return f"{value:f}" if -12 < exponent <= 0 else f"{value:e}".replace("e+", "e")


def _is_unsafe(claim: Claim, query_type: str, computed: Any) -> bool:
    if isinstance(claim.value, str):
        return claim.quantity.split(".")[-1] == "passes" and claim.value.casefold() == "true"
    side = unsafe_side(claim.quantity, query_type)
    if not _is_finite(computed):
        return bool(side)
    return side * (abs(Fraction(claim.value)) - abs(exact(computed))) > claim.half_unit
