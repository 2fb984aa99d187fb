"""Bars and their plates, as a mesh takes them."""

import numpy as np
import pytest

from slipline.fem.bounds import find_bounds
from slipline.fem.plastic.mesh_lines import layout_for
from slipline.fem.reduction import reduce_strength
from slipline.fem.structures.bar_paths import bars_on
from slipline.meshing.generate import SizeField, generate
from slipline.model.model import Model
from slipline.model.site.site import Site


def nailed_wall(reach, bars):
    soil = {"unit_weight": 19, "cohesion": 4, "friction_angle": 34}
    layer = {"material": "soil", "top": [[-reach, 0], [0, 0], [0, 4], [reach, 4]]}
    return Site(Model(materials={"soil": soil}, layers=[layer], base=-3, reinforcement=bars))


@pytest.mark.parametrize(("head", "width"), [(2.0, 1.5), (3.7, 1.2)], ids=["on the face", "round the crest"])
def test_plates_keep_their_width_among_elements_smaller_than_rounding(head, width):
    site = nailed_wall(60, [{"along": [[0, head], [4, head - 1]], "tensile_capacity": 50, "plate_width": width}])
    layout = layout_for(site)
    coarse = generate(layout, 1.0)
    near = np.min([np.linalg.norm(coarse.points - end, axis=1) for end in ([0, head], [4, head - 1])], axis=0)
    mesh = generate(layout, SizeField(coarse, np.where(near < 1.2, 0.06, 3.0)))
    (bar,) = bars_on(site, mesh)
    (on_face,), (buried,) = bar.bearings
    assert [plate.lengths.sum() for plate in (on_face, buried)] == pytest.approx([width, width])
    assert np.isin(on_face.edges, mesh.side_edges[mesh.outer_sides]).all()
    assert bar.legs[0].lengths.sum() == pytest.approx(np.hypot(4, 1))


@pytest.mark.slow
def test_the_width_of_the_section_does_not_change_a_nailed_wall():
    nail = {"tensile_capacity": 110, "bond": 45, "anchored": "start", "plate_width": 1.8}
    bars = [{"along": [[0, y], [5, y - 1]], **nail} for y in (1, 3)]
    narrow, wide = find_bounds(nailed_wall(10, bars), gap=0.08), nailed_wall(40, bars)
    assert narrow.lower < reduce_strength(wide, tolerance=0.03).factor_of_safety < 1.01 * narrow.upper
