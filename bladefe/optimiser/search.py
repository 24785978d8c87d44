"""The search: sequential linear programming on a cheap model that is corrected against the full one.

Each round finds the slopes on the cheap model, and runs the full one at the same point. Their difference
there corrects the cheap one (first-order space mapping). Nothing here is random or depends on timing, so a
search that is started again asks for the very same blades, and finds them saved.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from bladefe.arrays import Floats
from bladefe.errors import AnalysisError
from bladefe.inputs.settings import ModeSettings
from bladefe.optimiser.goal import Reading
from bladefe.optimiser.margins import Margin
from bladefe.optimiser.space import Space
from bladefe.optimiser.step import AIM, LinearModel, clearances, weighed

# The first trust region, in steps; and the least that is worth another round.
_FIRST_RADIUS, _LEAST_RADIUS = 5.0, 0.7
_TRIES_IN_A_ROUND, _CONFIRMATIONS = 3, 4
# What a missed limit costs while the search goes on, where more would refuse every long step; and at its end.
_PENALTY, _FINAL_PENALTY = 4.0, 40.0
# The steps in which a mode can be taken across a multiple of blade rate, and the gain that is worth a try.
_LEAP, _WORTH_A_LEAP = 10.0, 0.15
# A gain in the aim that is not worth another run.
_SETTLED = 0.003
# A shortfall over this, of which no step is expected to cure a tenth, ends the search.
_HOPELESS = 0.02
# What is left over each limit, for the cheap model's scatter: boldly, and warily.
_SPARES = (0.002, 0.012)
# Until the full model has given its own, no wider bar of the cheap one's is believed.
_UNCORRECTED_BAR = 0.06


@dataclass(frozen=True, eq=False)
class Trial:
    """A blade, by the `full` model or the cheap one. One that has no `reading` has the `reason`."""

    point: Floats
    full: bool
    reading: Reading | None = None
    reason: str = ""

    @property
    def sound(self) -> bool:
        return bool(self.reading and self.reading.sound)

    @property
    def passes(self) -> bool:
        return bool(self.reading and self.reading.passes)


Evaluate = Callable[[Sequence[Trial]], list[Trial]]


@dataclass(frozen=True, eq=False)
class Found:
    """The best blade by the full model, and the linear model about it."""

    best: Trial
    model: LinearModel
    settled: bool


@dataclass
class Search:
    """`bounds` close in where a blade cannot be built. `offsets` take the cheap model to the full one.

    Once it has had to leap to a blade that passes, it is `firm`: no gain tempts it back.
    """

    space: Space
    modes: ModeSettings
    evaluate: Evaluate
    bounds: Floats = field(init=False)
    slopes: dict[str, Floats] = field(default_factory=dict)
    offsets: dict[str, Margin] = field(default_factory=dict)
    fair: list[Trial] = field(default_factory=list)
    firm: bool = False

    def __post_init__(self) -> None:
        self.bounds = self.space.bounds

    def run(self, centre: Trial, rounds: int) -> Found:
        """From a blade that the cheap model has read."""
        self.fair.append(centre)
        radii, before = np.full(len(centre.point), _FIRST_RADIUS), 0 * centre.point
        for number in range(rounds):
            self._linearise(centre, correct=number > 0)
            best, trust = self._descend(centre, radii)
            gain, move = self._merit(centre) - self._merit(best), best.point - centre.point
            radii, before, centre = _adapted(trust * radii, move, before), move, best
            # If the cheap model's scatter has misled a whole round, a more cautious one may yet gain.
            if number > 0 and 0 <= gain < _SETTLED and (gain > 0 or radii.max() < _LEAST_RADIUS):
                break
        best = self._confirm(centre, radii.clip(0.7, 2))
        return Found(best, self._model(best), abs(gain) < 3 * _SETTLED)

    def _tried(self, trials: Sequence[Trial]) -> list[Trial]:
        found = self.evaluate(trials)
        self.fair += (t for t in found if t.reading and (self.space.fairness(t.point)[0] > -1e-3).all())
        return found

    @property
    def confirmed(self) -> list[Trial]:
        return [trial for trial in self.fair if trial.full]

    def _linearise(self, centre: Trial, *, correct: bool) -> None:
        """By one step in each variable: up, or else down. A trim is nearly linear, and is stepped once."""
        point, units = centre.point, np.eye(len(centre.point))
        which = [i for i, v in enumerate(self.space.variables) if v.role != "trim" or not self.slopes]
        ways = {
            i: 1.0 if self.bounds[1, i] - point[i] >= min(1, point[i] - self.bounds[0, i]) else -1.0
            for i in which
        }

        def stepped(i: int, way: float) -> Trial:
            return Trial(np.clip(point + way * units[i], *self.space.bounds), full=False)

        found = self._tried([*[Trial(point, full=True)] * correct, *(stepped(i, ways[i]) for i in which)])
        if correct:
            self._correct(centre, found.pop(0))
        near = dict(zip(which, found, strict=True))
        failed = [i for i in which if not near[i].reading]
        others = self._tried([stepped(i, -ways[i]) for i in failed])
        for i, other in zip(failed, others, strict=True):
            if other.reading and other.point[i] != point[i]:
                near[i] = other
            elif not self.slopes:
                name = self.space.variables[i].name
                raise AnalysisError(f"{name} cannot be varied. {near[i].reason}")
        here = _trends(centre)
        for i, trial in near.items():
            for name, value in _trends(trial).items():
                if name in here and (run := trial.point[i] - point[i]):
                    slope = self.slopes.get(name, 0 * point).copy()
                    slope[i] = (value - here[name]) / run
                    self.slopes[name] = slope

    def _correct(self, cheap: Trial, full: Trial) -> None:
        if full.reading:
            assert cheap.reading
            known = {name: m.value for name, m in (cheap.reading.margins | cheap.reading.modes).items()}
            for name, margin in (full.reading.margins | full.reading.modes).items():
                self.offsets[name] = replace(margin, value=margin.value - known.get(name, margin.value))

    def _descend(self, centre: Trial, radius: Floats) -> tuple[Trial, float]:
        """Two chains of steps side by side, a bold one and a wary one. Each step mends the one before it.

        Returns the best blade, and the share of the trust region that has proved itself.
        """
        chains, tried = [_Chain(centre, radius), _Chain(centre, radius / 3)], [(centre, 0.3)]
        leap, needed = self._leap(centre, radius)
        stepped, self.firm = False, self.firm or needed
        for chain in chains if needed else chains[:1]:
            chain.leap = leap
        for _ in range(_TRIES_IN_A_ROUND):
            asked = [Trial(self._next(chain), full=False) for chain in chains]
            stepped |= any((trial.point != centre.point).any() for trial in asked)
            for chain, trial, trust in zip(chains, self._tried(asked), (1.0, 0.6), strict=True):
                if trial.sound:
                    self._blame(chain)
                    tried.append((trial, trust))
                    chain.at, chain.radius, chain.failed = trial, chain.radius / 2.5, None
                elif chain.failed is None and self._suspects(chain.at.point, trial.point):
                    chain.failed = trial.point
                else:
                    chain.radius, chain.failed = chain.radius / 2.5, None
            bold, wary = chains
            if self._merit(bold.at) < self._merit(wary.at):
                wary.at, wary.radius, wary.failed = bold.at, bold.radius / 3, None
        # A blade that cannot pass where it is gives way to one that can, however much heavier.
        best, trust = min((needed and tried[1:]) or tried, key=lambda one: self._merit(one[0]))
        return best, trust if stepped else 0.0

    def _leap(self, centre: Trial, radius: Floats) -> tuple[Floats | None, bool]:
        """Any point worth trying beyond the trust region, as across a resonance; and whether it is needed."""
        model = self._model(centre)
        near = model.best_step(self._box(centre.point, radius), _SPARES[0])
        firm = model.insisting(clearances(model.reading, self.modes))
        far = firm.best_step(self._box(centre.point, np.full(len(radius), _LEAP)), _SPARES[0])
        if far.missed:
            return None, False
        worth = near.gain < _WORTH_A_LEAP / 5 and far.gain > _WORTH_A_LEAP
        return far.point if near.missed or worth else None, bool(near.missed)

    def _next(self, chain: "_Chain") -> Floats:
        if (leap := chain.leap) is not None:
            chain.leap, chain.radius = None, np.full(len(leap), _FIRST_RADIUS)
            return leap
        box = self._box(chain.at.point, chain.radius)
        if chain.failed is not None:
            held = self._suspects(chain.at.point, chain.failed)
            box[:, held] = chain.at.point[held]
        model = self._model(chain.at)
        step = model.best_step(box, _SPARES[0])
        # A step that promises nothing is not taken, and so costs nothing.
        promise = step.gain + _PENALTY * (self._shortfall(model.reading) - step.shortfall)
        return step.point if promise > _SETTLED / 3 else chain.at.point

    def _suspects(self, start: Floats, failed: Floats) -> list[int]:
        """A blade that cannot be built is most often so by a variable such as a fillet that does not fit."""
        roles = (variable.role for variable in self.space.variables)
        moved = np.abs(failed - start) > 1e-6
        return [i for i, role in enumerate(roles) if moved[i] and role not in ("thickness", "trim")]

    def _blame(self, chain: "_Chain") -> None:
        """If holding the suspects has cured a step, they may go only half as far from now on."""
        for i in self._suspects(chain.at.point, chain.failed) if chain.failed is not None else ():
            assert chain.failed is not None
            self.bounds[int(chain.failed[i] > chain.at.point[i]), i] = (chain.failed + chain.at.point)[i] / 2

    def _confirm(self, centre: Trial, radius: Floats) -> Trial:
        """Steps on the full model, until one passes with little to spare."""
        known = (trial for trial in self.confirmed if np.array_equal(trial.point, centre.point))
        at, spares = next(known, centre), np.array(_SPARES)
        for _ in range(_CONFIRMATIONS):
            model, box = self._model(at), self._box(at.point, radius)
            steps = [model.best_step(box, spare) for spare in spares]
            if at.full and at.passes and steps[0].gain < _SETTLED:
                break
            lack = self._shortfall(model.reading)
            if at.full and lack > _HOPELESS and steps[0].shortfall > 0.9 * lack:
                break
            found = self._tried([Trial(step.point, full=True) for step in steps])
            at = min((trial for trial in found if trial.sound), key=self._merit, default=at)
            if not any(trial.passes for trial in found):
                spares *= 2
            else:
                radius = radius / 1.5
        if not any(trial.passes for trial in self.confirmed):
            hopes = [trial for trial in self.fair if trial.passes]
            self._tried([Trial(trial.point, full=True) for trial in sorted(hopes, key=self._rank)[:2]])
        if not self.confirmed:
            raise AnalysisError("No blade of the search could be solved at the case's resolution.")
        return min(self.confirmed, key=self._rank)

    def _rank(self, trial: Trial) -> tuple[bool, bool, float]:
        reading = trial.reading
        assert reading
        lack = 0.0 if reading.passes else self._shortfall(reading)
        return not reading.passes, not reading.sound, reading.aim + _FINAL_PENALTY * lack

    def _box(self, point: Floats, radius: Floats) -> Floats:
        """A trim must be free to follow the others."""
        reach = np.where([v.role == "trim" for v in self.space.variables], _FIRST_RADIUS, radius)
        return np.array([point - reach, point + reach]).clip(self.bounds[0], self.bounds[1])

    def _model(self, trial: Trial) -> LinearModel:
        reading = trial.reading
        assert reading
        if not trial.full:
            reading = replace(reading, margins=self._moved(reading.margins), modes=self._moved(reading.modes))
        model = LinearModel(self.space, self.modes, trial.point, reading, self.slopes)
        return model.insisting(clearances(reading, self.modes)) if self.firm else model

    def _moved(self, margins: dict[str, Margin]) -> dict[str, Margin]:
        return {
            name: replace(by, value=margin.value + by.value)
            if (by := self.offsets.get(name))
            else replace(margin, bar=min(margin.bar, _UNCORRECTED_BAR))
            for name, margin in margins.items()
        }

    def _shortfall(self, reading: Reading) -> float:
        return weighed({check: -spare for check, spare in clearances(reading, self.modes).items()})

    def _merit(self, trial: Trial) -> float:
        reading = self._model(trial).reading
        return reading.aim + _PENALTY * self._shortfall(reading)


@dataclass
class _Chain:
    """`failed` is where its last step led, if no blade could be built there. `leap` is its first."""

    at: Trial
    radius: Floats
    failed: Floats | None = None
    leap: Floats | None = None


def _adapted(radii: Floats, move: Floats, before: Floats) -> Floats:
    """A variable that keeps going one way may go further, and one that turns back less far."""
    onward = np.abs(move) > 0.7 * radii
    return np.minimum(radii * np.where(move * before < 0, 0.4, np.where(onward, 1.2, 0.6)), _FIRST_RADIUS)


def _trends(trial: Trial) -> dict[str, float]:
    if not (reading := trial.reading):
        return {}
    margins = (reading.margins | reading.modes).items()
    return {AIM: reading.aim} | {name: m.value if m.trend is None else m.trend for name, m in margins}
