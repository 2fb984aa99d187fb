"""Critical polylines that were found for some cases of a study, solved again for others at a hundredth of the cost.

The factor is least on the critical surface, so it changes only to second order as that surface moves. The least factor
on the surfaces of a few cases is therefore close to that of a search, for any case among them.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from ..lem.methods.definitions import SLICE_METHODS
from ..lem.methods.solution import LEAST_M_ALPHA, solve
from ..lem.search.circular.circles import CircleFamily
from ..lem.search.noncircular.mechanism import MARGIN
from ..lem.search.noncircular.objectives import BlockFactor
from ..lem.slices import SLICES, Frame, Polylines, cut_slices, load_slices
from ..model import Facing, Floats, Model, NoAnswerError, Site, StrengthField
from .factor import Evaluator, Factor

_ALIKE = 1.005


class KnownPolylines:
    """The surfaces that are known for the section of `model`. It can be pickled."""

    def __init__(self, evaluator: Evaluator, model: Model) -> None:
        self.evaluator, self.method = evaluator, evaluator.method.for_polylines
        self._section = _section_of(model)
        self._lines: dict[Facing, list[Floats]] = {}
        self._most_raised = 1.0
        """The most that a search has given, as a multiple of the least factor on the known surfaces."""

    def fits(self, model: Model) -> bool:
        """Whether a model's layers and crack lie where they did, as the surfaces need."""
        return _section_of(model) == self._section

    def add(self, model: Model, found: Factor, fields: Sequence[StrengthField] = ()) -> None:
        """Keep the surface that a search found."""
        if found.value is None or found.surface is None or not self.fits(model):
            return
        points = found.surface  # from the toe to the head, and on up any crack
        points = points[np.append(True, np.diff(points[:, 0]) != 0)]
        corners = shapely.simplify(shapely.LineString(points), 1e-9 * model.section.size)
        facing: Facing = "left" if points[0, 0] < points[-1, 0] else "right"
        self._lines.setdefault(facing, []).append(shapely.get_coordinates(corners))
        if (least := self._on_known(model, fields, as_blocks=False)[0]) and found.value > _ALIKE * least:
            self._most_raised = max(self._most_raised, found.value / least)

    def search(self, model: Model, fields: Sequence[StrengthField] = ()) -> Factor:
        """A whole search, which adds nothing to what is known."""
        return self.evaluator(model, fields, self.method)

    def least(self, model: Model, fields: Sequence[StrengthField] = ()) -> float | None:
        """The least factor on the known surfaces, if they fit.

        A search passes over a polyline whose factor is far under that of rigid blocks. So the factor is raised in the
        same way here, but never by more than a search has raised it: blocks on so few surfaces may be far too high.
        """
        if not self.fits(model) or not self._lines:
            return None
        least, blocks = self._on_known(model, fields, as_blocks=self._most_raised > 1)
        if least is None or np.isinf(blocks):
            return least
        return max(least, min((1 - MARGIN) * blocks, (least + blocks) / 2, self._most_raised * least))

    def __call__(self, model: Model, fields: Sequence[StrengthField] = ()) -> Factor:
        """The least factor on the known surfaces, or failing that by a search."""
        least = self.least(model, fields)
        return self.search(model, fields) if least is None else Factor(least, search="noncircular")

    def _on_known(
        self, model: Model, fields: Sequence[StrengthField], *, as_blocks: bool
    ) -> tuple[float | None, float]:
        """The least factor by slices, unless a surface that has none may be weaker; and that of rigid blocks."""
        try:
            site = self.evaluator.site_alone(model, fields)
        except NoAnswerError:
            return None, np.inf
        with np.errstate(all="ignore"):
            least, unsolved, blocks = np.min([self._least_facing(site, way, as_blocks) for way in self._lines], axis=0)
        return float(least) if least < unsolved else None, float(blocks)

    def _least_facing(self, site: Site, facing: Facing, as_blocks: bool) -> tuple[float, float, float]:
        """The least sound factor; that by Janbu's simplified method where there is none; and that of rigid blocks."""
        frame, count = Frame(site, facing), max(map(len, self._lines[facing]))
        batch = Polylines.through(frame.local(np.array([_divided(line, count) for line in self._lines[facing]])))
        slices, method = cut_slices(frame, batch, self.method.slices or SLICES), SLICE_METHODS[self.method.name]
        solution = solve(frame, slices, loading := load_slices(frame, slices), method)
        sound = np.isfinite(solution.factor) & (solution.m_alpha() >= LEAST_M_ALPHA)
        rough = solution.factor if sound.all() else solve(frame, slices, loading, SLICE_METHODS["janbu"]).factor
        unsolved = np.nan_to_num(rough[~sound]).min(initial=np.inf)  # with no strength, no method has a factor
        blocks = BlockFactor(CircleFamily(frame))(batch, False).min() if as_blocks and method.balances_all else np.inf
        return solution.factor[sound].min(initial=np.inf), unsolved, blocks


def _section_of(model: Model) -> object:
    return model.regions, model.layers, model.base, model.search, model.tension_crack and model.tension_crack.depth


def _divided(line: Floats, count: int) -> Floats:
    """The same line with `count` points: the further ones lie along its widest piece."""
    piece = int(np.abs(np.diff(line[:, 0])).argmax())
    return np.insert(line, piece + 1, np.linspace(line[piece], line[piece + 1], count - len(line) + 2)[1:-1], axis=0)
