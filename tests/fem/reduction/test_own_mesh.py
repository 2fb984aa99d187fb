"""Strength reduction on a mesh of the user's own."""

import meshio
import numpy as np
import pytest

from slipline.fem.plastic.mesh_lines import layout_for
from slipline.fem.plastic.own_mesh import own_mesh
from slipline.fem.reduction import reduce_strength
from slipline.lem import analyse_slices
from slipline.meshing.generate import generate
from slipline.model.errors import InputError
from slipline.model.site.site import Site

BAR = {"reinforcement": [{"along": [[8, 4], [24, 4]], "tensile_capacity": 40, "bond": 20}]}
PLATED = {"reinforcement": [{"along": [[8, 4], [24, 4]], "tensile_capacity": 40}]}
EXCLUDED = {"srf.excluded": [{"polygon": [[25, -1], [40, -1], [40, 9], [25, 9]]}]}


def save(folder, points, triangles, material):
    file = folder / "a.vtu"
    meshio.write_points_cells(file, points, [("triangle", triangles)], cell_data={"material": [material]})
    return file


def on_file(folder, site, size=2.0):
    """The site with its regions replaced by a mesh of them, in which the triangles run clockwise."""
    mesh = generate(layout_for(site), size)
    file = save(folder, mesh.points, mesh.triangles[:, ::-1], mesh.material)
    return Site(site.model.replace({"regions": None, "mesh.file": file}))


def test_the_factor_is_that_of_the_very_mesh(tmp_path, slope):
    site = on_file(tmp_path, slope())
    own, uniform = reduce_strength(site, tolerance=0.02), reduce_strength(slope(), size=2, adapt=False, tolerance=0.02)
    assert own.to_dict()["elements"] == len(site.model.mesh.triangulation.triangles)
    assert own.factor_of_safety == pytest.approx(uniform.factor_of_safety, rel=2e-3)
    assert own.factor_of_safety - own.error_estimate < 1.378 < own.factor_of_safety
    with pytest.raises(InputError, match="size: it has no meaning"):
        reduce_strength(site, size=1.0)


@pytest.mark.parametrize(
    ("meshed", "wanted", "words"),
    [
        ({}, BAR, "reinforcement.0: .* the bar"),
        (BAR, PLATED, "reinforcement.0: .* its plate"),
        ({}, EXCLUDED, "srf.excluded.0.polygon: .* no edges at"),
    ],
)
def test_the_mesh_must_follow_bars_plates_and_excluded_ground(tmp_path, slope, meshed, wanted, words):
    assert own_mesh(on_file(tmp_path, slope(wanted))).areas.sum() == pytest.approx(220)
    with pytest.raises(InputError, match=words):
        reduce_strength(Site(on_file(tmp_path, slope(meshed)).model.replace(wanted)))


def test_a_lens_in_the_mesh_is_the_lens_that_regions_draw(tmp_path, slope):
    soil, lens = {"unit_weight": 20, "cohesion": 10, "friction_angle": 20}, [[12, 2], [22, 2], [16, 5], [12, 5]]
    regions = [
        {"material": "1", "polygon": [[0, 0], [32, 0], [28, 2], [0, 2]]},
        {"material": "1", "polygon": [[0, 2], [12, 2], [12, 5], [16, 5], [22, 2], [28, 2], [12, 10], [0, 10]]},
        {"material": "2", "polygon": lens},
    ]
    materials = {"1": soil, "2": soil | {"unit_weight": 12, "cohesion": 3}}
    drawn = slope({"materials": materials, "regions": regions})
    mesh = generate(layout_for(drawn), 1.5)
    file = save(tmp_path, mesh.points, mesh.triangles, mesh.material + 1)
    meshed = Site(drawn.model.replace({"regions": None, "mesh.file": file}))
    assert sorted(len(zone.polygon.interiors) for zone in meshed.section.zones) == [0, 1]
    first, second = (analyse_slices(site, methods=["bishop"]).results[0].factor_of_safety for site in (drawn, meshed))
    assert second == pytest.approx(first, rel=3e-3)
    result = reduce_strength(meshed, tolerance=0.03)
    assert np.isclose(result.factor_of_safety, first, rtol=0, atol=result.error_estimate + 0.04 * first)
