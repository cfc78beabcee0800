"""The search for the critical circle.

A trial slip is three numbers: where each end lies along the surface, and how deep it sags. A sag of 0 is almost straight,
1 touches the first layer's base, 2 the second's, and so on. Critical slips tend to pass through a toe or graze the
base of a weak layer, and in these terms the search can follow either exactly.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np

from analysis.errors import Indeterminate, require_not_negative
from analysis.fitting import Array
from analysis.slopes.equilibrium import bishop
from analysis.slopes.section import Section
from analysis.slopes.slices import SLICES, Arcs, Slices, cut_slices

_SWEEP_SLICES = 12
# This bounds the work, however intricate the section.
_STATIONS = 36
_STARTS = 8
_ROUNDS = 24
# And this the memory: each slip has some thirty numbers for every slice.
_TRIALS_AT_ONCE = 300
_FLATTEST = np.radians(0.5)
_MOVES = np.array(list(product((0, -1, 1), repeat=3)))


@dataclass(frozen=True)
class Search:
    critical: Arcs
    least: float
    tried: int


def critical_circle(
    section: Section, *, least_depth_m: float = 0, measure: Callable[[Slices], Array] = bishop
) -> Search:
    """The slip, at least `least_depth_m` deep, for which `measure` is least: by default Bishop's factor of safety.

    Sweeps the whole section coarsely, then closes in on several of the best slips at once.
    """
    require_not_negative(least_depth_m=least_depth_m)
    tried = 0

    def score(trials: Array, count: int) -> Array:
        nonlocal tried
        scores = np.full(len(trials), np.inf)
        with np.errstate(all="ignore"):
            arcs, possible = _arcs(section, trials)
            if possible.any():
                slices = cut_slices(section, arcs[possible], count)
                found = measure(slices)
                usable = np.isfinite(found) & (slices.height.max(axis=1) >= least_depth_m)
                scores[possible] = np.where(usable, found, np.inf)
                tried += int(usable.sum())
        return scores

    trials, steps = _sweep(section)
    starts = _distinct_best(trials, steps, np.concatenate([score(batch, _SWEEP_SLICES) for batch in _batches(trials)]))
    best, step, scores = trials[starts], steps[starts], np.full(len(starts), np.inf)
    upper = [section.surface.chainage[-1], section.surface.chainage[-1], len(section.soils)]
    for number in range(_ROUNDS if starts else 0):
        around = np.clip(best[:, None] + _MOVES * step[:, None], 0, upper)
        nearby = score(around.reshape(-1, 3), SLICES).reshape(len(best), -1)
        move = nearby.argmin(axis=1)
        best, scores = around[np.arange(len(best)), move], nearby.min(axis=1)
        step = np.where(move[:, None] == 0, step / 2, step)
        if number == _ROUNDS // 3:
            leaders = scores.argsort()[:3]
            best, step = best[leaders], step[leaders]
    if not np.isfinite(scores).any():
        raise Indeterminate(
            "No circle tends to slide: the ground is level and unloaded, or no slip is as deep as was asked.",
            code="no-solution",
        )
    return Search(_arcs(section, best[[scores.argmin()]])[0], float(scores.min()), tried)


def _batches(trials: Array) -> list[Array]:
    return np.array_split(trials, len(trials) // _TRIALS_AT_ONCE + 1)


def _arcs(section: Section, trials: Array) -> tuple[Arcs, np.ndarray]:
    """The arcs of trial slips, and which of them stay in the ground."""
    surface = section.surface
    (left, left_y), (right, right_y) = surface.point(trials[:, :1]), surface.point(trials[:, 1:2])
    half_chord, tilt = np.hypot(right - left, right_y - left_y) / 2, np.arctan2(right_y - left_y, right - left)
    middle_y = (left_y + right_y) / 2

    # Half the angle at the centre of the arc that touches each base. The steepest arc ends vertically.
    drop = (middle_y - section.bases) / half_chord
    touching = np.arctan2(drop, np.cos(tilt)) + np.arccos(np.minimum(1 / np.hypot(drop, np.cos(tilt)), 1))
    touching = np.where(section.bases <= np.minimum(left_y, right_y), touching, 0)
    steepest = np.pi / 2 - np.abs(tilt)
    knots = np.clip(np.hstack([np.zeros_like(tilt), touching]), _FLATTEST, steepest)
    shares = np.clip(trials[:, 2:] - np.arange(len(section.soils)), 0, 1)
    half_angle = knots[:, :1] + (np.diff(knots) * shares).sum(axis=1, keepdims=True)

    rise = half_chord / np.tan(half_angle)
    centre = (left + right) / 2 - rise * np.sin(tilt), middle_y + rise * np.cos(tilt)
    arcs = Arcs(*centre, half_chord / np.sin(half_angle), left, right)
    slack = 1e-9 * surface.chainage[-1]
    emerges = (left < surface.x) & (surface.x < right) & (arcs.level(surface.x) > surface.y + slack)
    shortest = max(np.ptp(surface.y) / 100, 1e3 * slack)
    sound = (right > left) & (half_chord > shortest) & (np.minimum(steepest, touching[:, -1:]) > _FLATTEST)
    # A sag that falls within a layer above the slip's lower end only repeats the flattest arc.
    repeats = (trials[:, 2:] > 0) & (half_angle <= _FLATTEST)
    return arcs, (sound & ~repeats)[:, 0] & ~emerges.any(axis=1)


def _sweep(section: Section) -> tuple[Array, Array]:
    """Trials over the whole section, and how far each lies from its neighbours."""
    layers = len(section.soils)
    sags = np.linspace(0, layers, layers * max(2, 8 // layers) + 1)
    # Large slips join any two of a few stations. Small ones join near neighbours among many.
    pairs = np.vstack([_pairs(_stations(section, _STATIONS), _STATIONS), _pairs(_stations(section, 3 * _STATIONS), 5)])
    pairs = np.repeat(pairs, len(sags), axis=0)
    trials = np.column_stack([pairs[:, :2], np.resize(sags, len(pairs))])
    steps = np.column_stack([pairs[:, 2:], np.full(len(pairs), sags[1])]) / 2
    # Between ends that are close together, every sag beyond the steepest gives the same arc.
    with np.errstate(all="ignore"):
        radii = np.concatenate([_arcs(section, batch)[0].radius[:, 0] for batch in _batches(trials)])
        fresh = (trials[:, 2] == 0) | (np.diff(radii, prepend=0) != 0)
    return trials[fresh], steps[fresh]


def _pairs(stations: Array, reach: int) -> Array:
    """Each station with each of the next `reach`, then the spacing of stations at both."""
    ends = np.column_stack(np.triu_indices(len(stations), 1))
    ends = ends[ends[:, 1] - ends[:, 0] <= reach]
    return np.hstack([stations[ends], np.gradient(stations)[ends]])


def _stations(section: Section, count: int) -> Array:
    """Chainages for the ends of slips: corners, outcrops and edges of loads, and more that crowd towards them."""
    surface = section.surface
    with np.errstate(all="ignore"):
        shares = (section.bases[:, None] - surface.y[:-1]) / np.diff(surface.y)
        outcrops = (surface.chainage[:-1] + shares * np.diff(surface.chainage))[(shares > 0) & (shares < 1)]
    load_edges = [x for load in section.surcharges for x in (load.from_m, load.to_m)]
    marks = np.unique([*surface.chainage, *outcrops, *np.interp(load_edges, surface.x, surface.chainage)])
    while len(marks) > 0.7 * count:
        marks = np.delete(marks, 1 + (marks[2:] - marks[:-2]).argmin())
    inner = marks[1:-1] if len(marks) > 2 else marks
    fine = np.linspace(0, marks[-1], 2000)
    near = max(np.ptp(surface.y) / 4, marks[-1] / 1000)
    crowding = np.cumsum(1 / (near + np.abs(fine[:, None] - inner).min(axis=1)))
    between = np.interp(np.linspace(crowding[0], crowding[-1], count - len(marks) + 2)[1:-1], crowding, fine)
    return np.unique([*marks, *between])


def _distinct_best(trials: Array, steps: Array, scores: Array) -> list[int]:
    """The best trials that are not each other's neighbours, since a section can have several ways to fail."""
    chosen: list[int] = []
    while len(chosen) < _STARTS and np.isfinite(scores).any():
        chosen.append(int(scores.argmin()))
        neighbours = (np.abs(trials - trials[chosen[-1]]) <= np.array([5, 5, 3]) * steps[chosen[-1]]).all(axis=1)
        scores = np.where(neighbours, np.inf, scores)
    return chosen
