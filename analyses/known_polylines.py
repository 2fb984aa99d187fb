"""Critical polylines that were found for some cases of a study, solved again for others at a hundredth of the cost.

The factor is least on the critical surface, so it changes only to second order as that surface moves. The least factor
on the surfaces of a few cases is therefore close to that of a search, for any case among them.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from ..lem.methods.definitions import SLICE_METHODS
from ..lem.methods.solution import LEAST_M_ALPHA, solve
from ..lem.slices import SLICES, Frame, Polylines, cut_slices, load_slices
from ..model import Facing, Floats, Model, NoAnswerError, Site, StrengthField
from .factor import Evaluator, Factor


class KnownPolylines:
    """The surfaces that are known for the section of `model`. It can be pickled."""

    def __init__(self, evaluator: Evaluator, model: Model) -> None:
        self.evaluator, self.method = evaluator, evaluator.method.for_polylines
        self._section = _section_of(model)
        self._lines: dict[Facing, list[Floats]] = {}

    def fits(self, model: Model) -> bool:
        """Whether a model's layers and crack lie where they did, as the surfaces need."""
        return _section_of(model) == self._section and not (model.tension_crack and model.tension_crack.depth == "auto")

    def add(self, model: Model, found: Factor) -> None:
        """Keep the surface that a search found."""
        if found.value is None or found.surface is None or not self.fits(model):
            return
        points = found.surface  # from the toe to the head, and on up any crack
        points = points[np.append(True, np.diff(points[:, 0]) != 0)]
        corners = shapely.simplify(shapely.LineString(points), 1e-9 * model.section.size)
        facing: Facing = "left" if points[0, 0] < points[-1, 0] else "right"
        self._lines.setdefault(facing, []).append(shapely.get_coordinates(corners))

    def search(self, model: Model, fields: Sequence[StrengthField] = ()) -> Factor:
        """A whole search, which adds nothing to what is known."""
        return self.evaluator(model, fields, self.method)

    def least(self, model: Model, fields: Sequence[StrengthField] = ()) -> float | None:
        """The least factor on the known surfaces, if they fit. A surface that has none must not be the weakest."""
        if not self.fits(model) or not self._lines:
            return None
        try:
            site = self.evaluator.site_alone(model, fields)
        except NoAnswerError:
            return None
        solved, unsolved = np.min([self._least_facing(site, facing) for facing in self._lines], axis=0)
        return float(solved) if solved < unsolved else None

    def __call__(self, model: Model, fields: Sequence[StrengthField] = ()) -> Factor:
        """The least factor on the known surfaces, or failing that by a search."""
        least = self.least(model, fields)
        return self.search(model, fields) if least is None else Factor(least, search="noncircular")

    def _least_facing(self, site: Site, facing: Facing) -> tuple[float, float]:
        """The least sound factor, and the least by Janbu's simplified method on the surfaces that have none."""
        with np.errstate(all="ignore"):
            frame, count = Frame(site, facing), max(map(len, self._lines[facing]))
            batch = Polylines.through(frame.local(np.array([_divided(line, count) for line in self._lines[facing]])))
            slices = cut_slices(frame, batch, self.method.slices or SLICES)
            loading = load_slices(frame, slices)
            solution = solve(frame, slices, loading, SLICE_METHODS[self.method.name])
            sound = np.isfinite(solution.factor) & (solution.m_alpha() >= LEAST_M_ALPHA)
            # A surface with no strength has no factor by any method.
            rough = solution.factor if sound.all() else solve(frame, slices, loading, SLICE_METHODS["janbu"]).factor
        return solution.factor[sound].min(initial=np.inf), np.nan_to_num(rough[~sound]).min(initial=np.inf)


def _section_of(model: Model) -> object:
    return model.regions, model.layers, model.base, model.search, model.tension_crack and model.tension_crack.depth


def _divided(line: Floats, count: int) -> Floats:
    """The same line with `count` points: the further ones lie along its widest piece."""
    piece = int(np.abs(np.diff(line[:, 0])).argmax())
    return np.insert(line, piece + 1, np.linspace(line[piece], line[piece + 1], count - len(line) + 2)[1:-1], axis=0)
