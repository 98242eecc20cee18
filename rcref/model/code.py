"""What every design code provides. The codes themselves are in `rcref.codes`."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, ClassVar

from rcref.model.errors import InputError
from rcref.model.kinds import kind_of
from rcref.model.materials import Concrete, Rectangular, Steel
from rcref.model.numbers import exact, positive, show
from rcref.model.units import Units, unit_size


@dataclass(frozen=True)
class CodeValue:
    """A value in the user's units, and the rule that gave it unless it was `given`."""

    name: str
    value: Fraction
    rule: str
    given: bool


@dataclass(frozen=True)
class Transition:
    """A strength reduction factor that grows in a straight line between two tensile strains."""

    first_strain: Fraction
    first_phi: Fraction
    last_strain: Fraction
    last_phi: Fraction


@dataclass(frozen=True)
class Gross:
    """The gross area of a section, the area of its bars, and its smaller overall side."""

    area: Fraction
    steel_area: Fraction
    side: Fraction


@dataclass(frozen=True)
class BeamRules:
    """Limits on As/(b·d). The maximum is the least of the three ways in which codes give it."""

    min: Fraction | None = None
    max: Fraction | None = None
    max_share_of_balanced: Fraction | None = None
    least_steel_strain: Fraction | None = None
    deflection: Fraction | None = None


@dataclass(frozen=True, kw_only=True)
class Code(ABC):
    """A field that is left as None is supplied by the code's rule; one that is given overrides it.

    Fields are in `units`. Rules work in the stress unit in which the code prints them.
    """

    name: ClassVar[str]
    units: Units
    values: tuple[CodeValue, ...] = field(init=False, default=(), repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.units, Units):
            raise InputError("units", "must be an rcref.Units. A design code needs them.")
        self.units._check_consistent()
        self._supply()
        self.materials()

    @abstractmethod
    def _supply(self) -> None:
        """Record each value with `_value`, from the grades down."""

    @abstractmethod
    def materials(self) -> tuple[Concrete, Steel]:
        """The concrete and the steel for the ultimate limit state."""

    @abstractmethod
    def _beam_rules(self, h_over_d: Fraction | None) -> BeamRules:
        """A rule that needs the beam's height is left out without it."""

    @abstractmethod
    def _column_areas(self, area: Fraction, axial: Fraction) -> tuple[Fraction, Fraction]:
        """The least and the most steel in a column."""

    def _characteristic_steel(self) -> Steel | None:
        """The steel as it really hardens, for deformation capacity."""
        return None

    def _transition(self) -> Transition | None:
        return None

    def _axial_cap(self, gross: Gross) -> Fraction | None:
        return None

    @property
    def _stress_unit(self) -> str:
        return "MPa"

    def _size(self, name: str) -> Fraction:
        """The code's own unit of this value, in the user's."""
        if kind_of(name) not in ("stress", "modulus"):
            return Fraction(1)
        return unit_size("stress", self._stress_unit) / unit_size("stress", self.units.stress)

    def _value(self, name: str, usual: Any = None, rule: str = "") -> Fraction:
        """The value that holds, in the code's own unit. Without a usual one it must be given."""
        given = getattr(self, name)
        if given is None and usual is None:
            raise InputError(name, f"is missing. {self.name} needs it.")
        value = exact(usual) * self._size(name) if given is None else exact(positive(given, name))
        record = CodeValue(name, value, rule if given is None else "", given is not None)
        object.__setattr__(self, "values", (*self.values, record))
        return value / self._size(name)

    def _own(self, name: str) -> Fraction:
        return self[name] / self._size(name)

    def _block(self, stress: Fraction, tensile_strength: str) -> Rectangular:
        return Rectangular(
            fc=stress,
            depth_factor=self["depth_factor"],
            eps_cu=self["eps_cu"],
            scale_with_strain=False,
            Ec=self["Ec"],
            fct=self[tensile_strength],
        )

    def _within(self, name: str, least: int, most: int) -> None:
        value = self._own(name)
        if not least <= value <= most:
            covered = f"{self.name} covers {least:,} to {most:,} {self._stress_unit}."
            raise InputError(name, f"is {show(value)} {self._stress_unit}. {covered}")

    def __getitem__(self, name: str) -> Fraction:
        """A value that the code supplied or was given, in the user's units."""
        return {value.name: value.value for value in self.values}[name]
