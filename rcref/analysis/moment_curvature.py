"""The moment-curvature curve under a constant axial force, with its events located exactly."""

from collections.abc import Callable

import numpy as np

from rcref.analysis.bending_path import BendingPath
from rcref.analysis.capacity import capacity
from rcref.analysis.inputs import read_count, read_one_angle
from rcref.analysis.plan import Plan, float_body
from rcref.analysis.points import distance_along, spread
from rcref.analysis.roots import rising_root
from rcref.analysis.strains import refuse_block
from rcref.fast.arithmetic import FLOATS
from rcref.mechanics.plane import Plane
from rcref.mechanics.ultimate import admissible
from rcref.model.arithmetic import Arithmetic
from rcref.model.batches import take
from rcref.model.errors import InputError, NoSolution, NotConverged
from rcref.model.numbers import Array, Number, flag, real
from rcref.model.results import MomentCurvature, Points
from rcref.model.section import Section

Event = Callable[[Arithmetic], Plane | None]

# Where the curve is sampled, as shares of its whole range and as multiples of its cracking point.
_SAMPLES = np.concatenate([np.geomspace(1e-3, 0.04, 20), np.linspace(0.05, 0.995, 40)])
_AFTER_CRACKING = np.geomspace(1 + 1e-9, 3, 12)


def moment_curvature(
    section: Section,
    *,
    N: Number = 0,
    angle: Number = 270,
    points: int = 50,
    tension: bool = False,
) -> Plan[MomentCurvature]:
    """States from no curvature up to the ultimate one, with the neutral axis held at `angle`.

    With `tension`, the concrete carries Ec·ε in tension until it cracks at `fct`.
    """
    refuse_block(float_body(section), "moment-curvature")
    axial, held, count = real(N, "N"), read_one_angle(angle), read_count(points)
    if flag(tension, "tension"):
        concretes = [vars(solid.material) for solid in section._solids if solid.is_concrete]
        if not all(concrete["Ec"] and concrete["fct"] for concrete in concretes):
            raise InputError("tension", "needs the concrete's Ec and fct. Give both.")
    path = BendingPath(section, axial, held, tension)
    end = path.ultimate(FLOATS)
    if end is None and tension and axial <= 0 and not float_body(section).has_steel:
        raise NoSolution(
            "Plain concrete breaks as it cracks, before any strain limit. Ask service."
        )
    if end is None:
        capacity(section, fixed=(axial, 0, 0), angle=held).in_floats()
    start = end and path.unbent(FLOATS, end)
    if not (end and start and end.drop[0] > 0 and admissible(path.body(FLOATS), start)[0]):
        raise NoSolution("N = {} leaves the section no capacity to bend.", float(axial))
    return Plan(section, _Curve(path, start, end, count).finish)


class _Curve:
    """Its parameter is the drop in strain, or the top strain if the curvature would turn back."""

    def __init__(self, path: BendingPath, start: Plane, end: Plane, count: int) -> None:
        self._path, self._end = path, end
        self._by_top = bool(start.top[0] > 0 > path.stiffnesses(FLOATS, end)[0][0])
        self._events: dict[str, Event] = {
            "": lambda xp: path.unbent(xp, end),
            "cracking": lambda xp: path.cracking(xp, end),
            "first-yield": lambda xp: path.first_yield(xp, end),
            "ultimate": path.ultimate,
        }
        cracking, yielding = path.cracking(FLOATS, end), path.first_yield(FLOATS, end)
        # Steel that yields in the very snap of cracking has no first yield on the curve.
        if cracking and yielding and self._parameter(yielding) < self._parameter(cracking):
            yielding = None
        planes = zip(self._events, (start, cracking, yielding, end), strict=True)
        self._planes = {name: plane for name, plane in planes if plane}
        self._known = path.joined(FLOATS, *self._planes.values())

        first, last = self._parameter(start), self._parameter(end)
        after_crack = self._parameter(cracking) * _AFTER_CRACKING if cracking else last
        samples = np.union1d(first + (last - first) * _SAMPLES, after_crack[after_crack < last])
        sampled = self._at(FLOATS, samples, doubt=0.15, rough=not path.can_fall)
        at_events, moments = np.split(
            path.moments(path.joined(FLOATS, self._known, sampled)), [len(self._planes)]
        )
        self._known = path.joined(FLOATS, start, sampled, end)
        samples = self._parameter(self._known)
        moments = np.concatenate([at_events[:1], moments, at_events[-1:]])
        self._peak = self._find_peak(
            samples, moments, dict(zip(self._planes, at_events, strict=True))
        )

        noise = np.array([1e-300, 1e-12 * path.body(FLOATS).scale[1, 0]])
        distance = distance_along(np.stack([self._known.drop, moments]), noise)
        self._marks = np.concatenate([self._parameter(plane) for plane in self._planes.values()])
        self._between = spread(samples, distance, self._marks, count - len(self._marks))

    def _parameter(self, plane: Plane) -> Array:
        return plane.top if self._by_top else plane.drop

    def _at(
        self, xp: Arithmetic, parameters: Array, doubt: float = 0.002, rough: bool = False
    ) -> Plane:
        """The known planes suggest each top strain, to within a share `doubt` of it."""
        if self._by_top:
            return _checked(self._path.at_tops(xp, parameters, self._end))
        guess = np.interp(FLOATS.array(parameters), self._known.drop, self._known.top)
        guesses = guess * (1 + doubt * np.array([[-1], [0], [1]]))
        return _checked(self._path.at_drops(xp, parameters, self._end, guesses, rough))

    def _find_peak(self, samples: Array, moments: Array, at_events: dict[str, float]) -> str:
        """The name of the event at which the moment is greatest, which may be a new one."""
        path = self._path

        def falling(xp: Arithmetic, parameters: Array, cell: Array) -> Array:
            return -path.stiffnesses(xp, self._at(xp, parameters))[1]

        greatest = max(reversed(at_events), key=at_events.__getitem__)
        to_beat = at_events[greatest] + 1e-13 * path.body(FLOATS).scale[1, 0]
        if not path.can_fall and moments.max() <= to_beat:
            return greatest
        inner = np.concatenate([samples[1:-1], [samples[-1] - 1e-9 * (samples[-1] - samples[0])]])
        cells = np.stack([inner[:-1], inner[1:]])
        tops, found = rising_root(FLOATS, falling, cells, inner[1:])
        heights = path.moments(self._at(FLOATS, tops[found]))
        if heights.max(initial=-np.inf) <= to_beat:
            return greatest
        best = np.flatnonzero(found)[heights.argmax()]

        def peak(xp: Arithmetic) -> Plane:
            return self._at(xp, rising_root(xp, falling, cells[:, best], inner[:1])[0])

        self._events["peak"], self._planes["peak"] = peak, self._at(FLOATS, tops[[best]])
        return "peak"

    def finish(self, xp: Arithmetic) -> MomentCurvature:
        path, names = self._path, list(self._planes)
        events = [
            self._planes[name] if xp is FLOATS else _checked(self._events[name](xp))
            for name in names
        ]
        planes = path.joined(xp, *events, self._at(xp, xp.array(self._between)))
        points = path.points(xp, planes, ultimate=names.index("ultimate"))
        if not points.admissible.all():
            raise NotConverged("The curve passes a strain limit before its ultimate state.")
        points.label[: len(names)] = [
            ", ".join(dict.fromkeys(filter(None, ["peak" * (name == self._peak), name])))
            for name in names
        ]
        named = {
            name: take(points, [row])
            for row, name in enumerate(names)
            if name or name == self._peak
        }
        yielding, end = named.get("first-yield"), named["ultimate"]
        ductility = xp.ratio(end.kappa, yielding.kappa if yielding else 0, xp.nan)
        order = np.argsort(np.append(self._marks, self._between), kind="stable")
        marked = named.get("cracking"), yielding, named[self._peak], end
        return MomentCurvature(Points(take(points, order)), *marked, ductility)


def _checked(plane: Plane | None) -> Plane:
    if plane is None:
        raise NotConverged("The section loses its hold on the axial force before it is ultimate.")
    return plane
