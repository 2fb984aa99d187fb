"""Circular searches of many samples side by side, where the samples differ only in strengths and unit weights.

The section is surveyed once. With the normal forces of that survey held, a circle's factor is linear in the strengths,
which ranks every circle for a sample at next to no cost. The best that differ are solved for that sample, since
normal forces do change with strength and weight, and it descends from the least of those.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....model import OUTSIDE, Bools, Floats, Ints, NoAnswerError, Site, StrengthField, has_supports
from ...methods.definitions import SLICE_METHODS
from ...methods.solution import LEAST_M_ALPHA, solve
from ...methods.surface_result import slip_surface_of
from ...slices import FACINGS, SLICES, Circles, Frame, Loading, Slices, cut_slices, load_slices
from .circles import CircleFamily, circle_families
from .critical import SURVEY_SLICES, CircleFactor
from .descent import CHORDS_PER_PROBE, probe, refine, scan, starts
from .remarks import held_by_reach

_DESCENT_SLICES = 20
_SHORTLIST = 6
_RIVALS = 1.12
"""A sample descends from each circle of its shortlist that is within this factor of the best, three at most."""

Fields = Sequence[Sequence[StrengthField]]


@dataclass(frozen=True, eq=False)
class _Survey:
    """Circles of one family, with each slice's share of the factor for a unit of cohesion and of tan(phi)."""

    family: CircleFamily
    places: Floats
    factors: Floats
    slices: Slices
    by_cohesion: Floats
    by_friction: Floats


class Resampler:
    """`mean` and each sample hold each material's cohesion, friction angle and unit weight, shaped (3, material)."""

    def __init__(self, site: Site, method: str, keys: Sequence[str]) -> None:
        self._reweighs = "unit_weight" in keys
        self.site, self._method = site, SLICE_METHODS[method]
        soils = site.materials
        self.mean = np.array([[s.cohesion or 0, s.friction_angle or 0, s.unit_weight or 0] for s in soils], float).T
        with np.errstate(all="ignore"):
            families = circle_families([Frame(site, facing) for facing in FACINGS])
            self._surveys = [survey for family in families if (survey := self._survey(family))]
        if not self._surveys:
            raise NoAnswerError("no circle has a factor of safety")

    @property
    def _at_a_speck(self) -> bool:
        """Whether the least circle at the mean is as small as the bar on specks allows."""
        survey = min(self._surveys, key=lambda survey: survey.factors.min())
        frame, circle = survey.family.frame, survey.family.circles(survey.places[survey.factors.argmin(), None])
        with np.errstate(all="ignore"):
            surface = slip_surface_of(frame, cut_slices(frame, circle, SURVEY_SLICES), None)
        return held_by_reach(frame, surface) is not None

    @property
    def serves(self) -> bool:
        """Whether changing the materials' `keys` changes nothing but the bases' strengths and the slices' weights.

        Nor does it serve with bars or piles: the factor jumps at each, and these short descents stall at the jumps.
        A failure at a singular point needs the whole search too, which decides how much of it to set aside.
        """
        model, soils = self.site.model, self.site.materials
        by_stress = any(s.ru or s.shansep or s.undrained_load or s.saturated_unit_weight is not None for s in soils)
        return not (
            self._at_a_speck
            or self._method.by_strength
            or self._method.corrected
            or self.site.is_oriented
            or has_supports(model)
            or model.interfaces
            or (model.tension_crack and model.tension_crack.depth == "auto")
            or (model.seismic.kh and any(soil.shaking for soil in soils))
            or any((soil.cohesion_gradient or 0) < 0 for soil in soils)
            or (self._reweighs and by_stress)
        )

    def _survey(self, family: CircleFamily) -> _Survey | None:
        frame = family.frame
        objective = CircleFactor(frame, self._method, SLICES, stand_in=True)
        values, places = scan(family, objective)
        if not len(values):
            return None
        minima = refine(family, objective, places[starts(values, places, 1.6 * values.min())])
        places = np.vstack([places, *(minimum.place for minimum in minima)])
        slices = cut_slices(frame, family.circles(places), SURVEY_SLICES)
        solution = solve(frame, slices, load_slices(frame, slices), SLICE_METHODS["bishop"])
        equations, normal = solution.equations, np.maximum(solution.forces()[0], 0.0) * slices.live
        resisting = np.sum(equations.cohesion + equations.friction * normal, axis=1)
        factors = np.append(values, [minimum.value for minimum in minima])
        share = np.nan_to_num(factors / resisting, nan=0.0, posinf=0.0)[:, None]
        return _Survey(family, places, factors, slices, share * slices.length, share * np.nan_to_num(normal))

    def search(self, samples: Floats, fields: Fields) -> list[tuple[float | None, Floats | None]]:
        """Each sample's least factor and the underside of its slide; None where it needs an analysis of its own."""
        found: list[tuple[float | None, Floats | None]] = [(None, None)] * len(samples)
        least = np.full(len(samples), np.inf)
        legal = (samples >= 0).all(axis=(1, 2)) & (samples[:, 1] < 90).all(axis=1)
        # A soil with no strength at all has no root, and a search would pass over it.
        legal &= np.all((samples[:, :2].sum(axis=1) > 0) | (self.mean[:2].sum(axis=0) == 0), axis=1)
        with np.errstate(all="ignore"):
            lists = [self._shortlist(survey, samples, fields, legal) for survey in self._surveys]
            ceilings = _RIVALS * np.min([values[:, :1] for _, values in lists], axis=0)
            for survey, (circles, values) in zip(self._surveys, lists, strict=True):
                owner, rank = np.nonzero(values[:, :3] < ceilings)
                if not len(owner):
                    continue
                places = self._descend(survey.family, survey.places[circles[owner, rank]], owner, samples, fields)
                slices = cut_slices(survey.family.frame, survey.family.circles(places), SLICES)
                own, stand_in = self._factors(survey.family.frame, slices, owner, samples, fields)
                for row, i in enumerate(owner):
                    if stand_in[row] < least[i]:
                        least[i] = stand_in[row]
                        line = np.column_stack(survey.family.frame.world(slices.edges[row], slices.base[row]))
                        found[i] = (float(own[row]), line) if np.isfinite(own[row]) else (None, None)
        return found

    def _shortlist(self, survey: _Survey, samples: Floats, fields: Fields, legal: Bools) -> tuple[Ints, Floats]:
        """For each sample, the distinct circles of the survey that rank best, and its factors on them, least first."""
        ranks, frame = self._rough_factors(survey, samples, fields), survey.family.frame
        circles = np.full((len(samples), _SHORTLIST), -1)
        for i in np.flatnonzero(legal):
            best = starts(ranks[i], survey.places, np.inf, _SHORTLIST)
            circles[i, : len(best)] = best
        values, listed = np.full(circles.shape, np.inf), np.nonzero(circles >= 0)
        if len(listed[0]):
            slices = cut_slices(frame, survey.family.circles(survey.places[circles[listed]]), _DESCENT_SLICES)
            values[listed] = self._factors(frame, slices, listed[0], samples, fields)[1]
        order = np.argsort(values, axis=1, kind="stable")
        return np.take_along_axis(circles, order, axis=1), np.take_along_axis(values, order, axis=1)

    def _rough_factors(self, survey: _Survey, samples: Floats, fields: Fields) -> Floats:
        """Roughly, each sample's factor on each circle of the survey."""
        slices, count = survey.slices, samples.shape[2]
        ranks = np.tile(survey.factors, (len(samples), 1))
        changes = samples[:, 0] - self.mean[0], np.tan(np.radians(samples[:, 1])) - np.tan(np.radians(self.mean[1]))
        x, y = survey.family.frame.world(slices.x, slices.y)
        for material in range(count):
            here = slices.material == material
            for change, share in zip(changes, (survey.by_cohesion, survey.by_friction), strict=True):
                ranks += change[:, material, None] * np.sum(share * here, axis=1)
        for i, own in enumerate(fields):
            for field in own:
                here = (slices.material == field.material) & slices.live
                share = survey.by_cohesion if field.key == "cohesion" else survey.by_friction
                gain = share[here] * _departure(field, samples[i], x[here], y[here])
                ranks[i] += np.bincount(np.nonzero(here)[0], gain, len(survey.places))
        return np.maximum(ranks, 1e-9)

    def _descend(self, family: CircleFamily, places: Floats, owner: Ints, samples: Floats, fields: Fields) -> Floats:
        """The pattern search of a single model, with each place descending on its own sample's factor."""
        places, values = places.copy(), np.full(len(places), np.inf)
        steps, moves = np.full(len(places), 0.08), np.zeros_like(places)
        active = np.arange(len(places))

        def objective(circles: Circles, _rough: bool) -> Floats:
            rows = owner[active[np.asarray(circles.chord) // CHORDS_PER_PROBE]]
            return self._factors(
                family.frame, cut_slices(family.frame, circles, _DESCENT_SLICES), rows, samples, fields
            )[1]

        for _ in range(40):
            tried, found = probe(family, objective, places[active], steps[active], moves[active])
            each, best = np.arange(len(active)), found.argmin(axis=1)
            place, value = tried[each, best], found[each, best]
            better, gain = value < values[active], 1 - value / values[active]
            moves[active] = np.where(better[:, None], place - places[active] + moves[active] / 2, 0.0)
            places[active[better]], values[active[better]] = place[better], value[better]
            steps[active] *= np.where(gain > 0.3 * steps[active] ** 2 + 1e-4, 1.0, 0.4)
            lowest = np.full(len(samples), np.inf)
            np.minimum.at(lowest, owner, values)
            behind = values > lowest[owner] * (1 + 1.5 * steps)
            if not len(active := active[((steps > 0.008) & ~behind)[active]]):
                break
        return places

    def _factors(
        self, frame: Frame, slices: Slices, owner: Ints, samples: Floats, fields: Fields
    ) -> tuple[Floats, Floats]:
        """Each row's factor for its owner's sample; and the same with Bishop's where the method has none."""
        solution = solve(frame, slices, self._loading(frame, slices, owner, samples, fields), self._method)
        own = np.where(solution.m_alpha() >= LEAST_M_ALPHA, solution.factor, np.nan)
        stand_in = np.where(np.isnan(own), solution.simplified, own)
        barred = np.isnan(stand_in) | CircleFactor(frame, self._method, SLICES, stand_in=True)._beyond_limits(slices)
        return own, np.where(barred, np.inf, stand_in)

    def _loading(self, frame: Frame, slices: Slices, owner: Ints, samples: Floats, fields: Fields) -> Loading:
        loading, where = load_slices(frame, slices), (owner[:, None], slices.material)
        x, y = frame.world(slices.x, slices.y)
        cohesion = loading.added_cohesion + (samples[:, 0] - self.mean[0])[where]
        friction = (np.tan(np.radians(samples[:, 1])) - np.tan(np.radians(self.mean[1])))[where]
        for i in np.unique(owner) if any(fields) else ():
            rows = np.flatnonzero(owner == i)
            for field in fields[i]:
                row, column = np.nonzero(slices.material[rows] == field.material)
                here = rows[row], column
                varied = cohesion if field.key == "cohesion" else friction
                varied[here] += _departure(field, samples[i], x[here], y[here])
        loading = replace(loading, added_cohesion=cohesion, added_friction=friction)
        if not self._reweighs:
            return loading
        columns = self.site.columns
        strip, lines = columns.lines_at(x)
        height, cells = np.maximum(lines - y[..., None], 0.0), columns.material[strip]
        weight = np.where(cells == OUTSIDE, 0.0, samples[owner[:, None, None], 2, cells]) * np.diff(height)
        moment = np.sum(weight * (height[..., 1:] + height[..., :-1]), axis=-1) / 2
        return replace(loading, weight=weight.sum(axis=-1) * slices.width, weight_moment=moment * slices.width)


def _departure(field: StrengthField, sample: Floats, x: Floats, y: Floats) -> Floats:
    """What a field adds to a sample's cohesion, or to its tan(phi)."""
    if field.key == "cohesion":
        return np.asarray(sample[0, field.material] * (field.ratio(x, y) - 1))
    angle = np.radians(sample[1, field.material])
    return np.asarray(np.tan(angle * field.ratio(x, y)) - np.tan(angle))
