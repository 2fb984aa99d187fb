"""Each bound takes pore pressure and cohesion at their worst, whatever the mesh follows."""

import numpy as np
import pytest
import shapely

from slipline.analyses.factor import Evaluator, Method
from slipline.fem.bounds import find_bounds
from slipline.fem.bounds.lower_bound import static_problem
from slipline.fem.bounds.proof import prove_standing
from slipline.fem.bounds.worst_fields import WorstSite
from slipline.fem.ground.meshed_site import MeshedSite
from slipline.fem.plastic.sizing import mesh_round
from slipline.fem.reduction import reduce_strength
from slipline.meshing.fans import with_small_fans
from slipline.meshing.generate import generate
from slipline.meshing.layout import lay_out
from slipline.model.errors import InputError
from slipline.model.model import Model
from slipline.model.site.site import Site, StrengthField

SOIL = {"unit_weight": 19, "cohesion": 8, "friction_angle": 30}
FILL = {"unit_weight": 20, "cohesion": 0, "friction_angle": 34}
TABLE = [[-20, -0.5], [1.3, -0.4], [9.7, 3.1], [21.1, 3.4], [21.1, 5], [40, 7]]
SCATTERED = np.random.default_rng(1).uniform([-12, -7, -30], [33, 3, 90], (60, 3)).tolist()
UNDRAINED = {"along": [[18.3, 8], [25.2, 8]], "pressure": 40, "undrained_load": True}


def bank(soil=SOIL, fill=FILL, **more):
    layers = [
        {"material": "fill", "top": [[0, 0], [16, 8], [40, 8]]},
        {"material": "soil", "top": [[-20, 0], [40, 0]]},
    ]
    return Model(materials={"soil": soil, "fill": fill}, layers=layers, base=-8, **more)


def clay(**shansep):
    return {"unit_weight": 16, "saturated_unit_weight": 17, "b_bar": 0.4, "shansep": {"ratio": 0.25, **shansep}}


FIELDS = {
    "phreatic line with a step": lambda: bank(SOIL | {"suction_angle": 15}, water={"table": TABLE, "phreatic": True}),
    "scattered readings": lambda: bank(SOIL | {"suction_angle": 15}, water={"grid": SCATTERED}),
    "ru": lambda: bank(SOIL | {"ru": 0.4}, water={"table": [[-20, 2.2], [40, 2.2]]}),
    "excess pressure": lambda: bank(SOIL | {"b_bar": 0.8}, FILL | {"undrained_load": True}, loads=[UNDRAINED]),
    "datum": lambda: bank(SOIL | {"cohesion_gradient": -2.5, "cohesion_datum": -1.7}),
    "preconsolidated": lambda: bank(clay(preconsolidation=70, minimum=6), water={"table": TABLE}),
    "ocr": lambda: bank(clay(ocr=2, minimum=9), FILL | {"undrained_load": True}, water={"table": TABLE}),
    "seepage": lambda: bank(
        SOIL | {"permeability": 1e-6},
        FILL | {"permeability": 1e-5, "suction_angle": 12},
        seepage={"left_level": 1, "right_level": 7},
    ),
}


@pytest.mark.parametrize("name", [pytest.param(n, marks=[pytest.mark.slow] * (n == "seepage")) for n in FIELDS])
def test_the_true_fields_lie_between_those_of_the_bounds(name):
    site = Evaluator(Method("fem")).site(FIELDS[name]())[0]
    mesh = generate(lay_out(site.section), 3.0)
    places = np.random.default_rng(0).dirichlet([0.6] * 3, 600).clip(1e-4)
    places /= places.sum(axis=1, keepdims=True)
    x, y = np.moveaxis(places @ mesh.corners, 2, 0)
    material = np.broadcast_to(mesh.material[:, None], x.shape)
    missed = 0.0
    for field, sign in (("pore_pressure", -1), ("added_cohesion", 1)):
        true = getattr(site, field)(x, y, material)
        missed += np.abs(getattr(MeshedSite(site, mesh), field) @ places.T - true).max()
        for bound in (-1, 1):
            taken = getattr(WorstSite(site, mesh, bound=bound), field) @ places.T
            assert np.min(sign * bound * (taken - true)) > -2e-3
    assert missed > 0.5


def test_fields_that_the_mesh_follows_are_left_alone():
    site = Site(bank(water={"table": [[-20, -2], [40, 4]]}))
    mesh = generate(lay_out(site.section, site.water.kinks()), 3.0)
    for bound in (-1, 1):
        assert np.array_equal(WorstSite(site, mesh, bound=bound).pore_pressure, MeshedSite(site, mesh).pore_pressure)


def test_the_surface_of_sand_takes_no_added_pressure_in_a_fan_of_small_triangles():
    """Water rises through the sand, faster on one side of a reading beside the fan's centre, and never lifts it."""
    grid = [
        [x, y, max(-y, 0) * rate] for x, rate in ((-20, 13), (-4.999, 14), (-4.99, 13), (40, 13)) for y in (-8, 0, 8)
    ]
    site = Site(bank(FILL, water={"grid": grid}))
    layout = lay_out(site.section, [np.array([[-5.0, 0], [-5, -2]])])
    mesh = mesh_round(layout, generate(layout, 3.0), (shapely.Point(-5, 0), 0.003))
    mesh = with_small_fans(mesh, layout.points)
    added = WorstSite(site, mesh, bound=-1).pore_pressure - MeshedSite(site, mesh).pore_pressure
    x, y = np.moveaxis(mesh.corners, 2, 0)
    assert added[(x < 0) & (y > -0.05)].max() > 1e-3
    assert added[(x < 0) & (y > -1e-6)].max() < 1e-7


def banded(stations, rows, level, peak=0.8, drawn=False):
    """A slope over a thin band in which the pore pressure rises to a share of the overburden."""
    ground = [[-20, 0], [0, 0], [16, 8], [40, 8]]
    weight = [19 * (np.interp(x, *np.transpose(ground)) - level) for x in stations]
    grid = [[x, y, peak * w * (y == level)] for x, w in zip(stations, weight, strict=True) for y in rows]
    layers = [{"material": "soil", "top": ground}]
    layers += [{"material": "same", "top": [[-20, level], [40, level]]}] * drawn
    materials = {layer["material"]: SOIL for layer in layers}
    return Site(Model(materials=materials, layers=layers, base=-8, water={"grid": grid}))


def test_a_band_that_the_mesh_misses_gives_no_false_lower_bound():
    site = banded([-20, 0, 16, 40], [-8, -1.7, -1.5, -1.3, 8], -1.5)
    mesh = generate(lay_out(site.section), 3.0)
    assert prove_standing(static_problem(MeshedSite(site, mesh), "associated"), "associated", 1.5)
    assert not prove_standing(static_problem(WorstSite(site, mesh, bound=-1), "associated"), "associated", 1.5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("stations", "rows"),
    [([-20, 0, 16, 40], [-8, -1.75, -1.5, -1.25, 8]), (np.arange(-20, 40.1, 0.5), np.arange(-8, 8.1, 0.25))],
    ids=["20 readings", "7,865 readings"],
)
def test_a_thin_band_in_a_grid_acts_as_if_a_layer_were_drawn_along_it(stations, rows):
    drawn = reduce_strength(banded([-20, 0, 16, 40], [-8, -1.75, -1.5, -1.25, 8], -1.5, drawn=True), tolerance=0.02)
    site = banded(list(stations), list(rows), -1.5)
    proven, found = find_bounds(site, gap=0.03), reduce_strength(site, tolerance=0.02)
    assert proven.converged
    assert proven.lower < drawn.factor_of_safety < 1.005 * proven.upper
    assert found.factor_of_safety == pytest.approx(drawn.factor_of_safety, rel=0.015)


def test_a_random_field_is_refused():
    with pytest.raises(InputError, match="random field"):
        find_bounds(Site(bank(), fields=[StrengthField(0, "cohesion", lambda x, _: 1 + 0.3 * np.sin(x))]))
