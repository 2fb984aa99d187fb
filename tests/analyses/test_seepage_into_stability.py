"""Seepage's pore pressures, as finite elements and slices receive them."""

import numpy as np
import pytest

import slipline
from slipline.fem.ground.meshed_site import MeshedSite

GROUND = [[0, 0], [10, 0], [30, 10], [45, 10]]
SOIL = {"unit_weight": 20, "cohesion": 10, "friction_angle": 25, "permeability": 1e-6}


def slope(water, level):
    """The slope in still water, given by seepage, by a table, or as buoyant weight in dry soil."""
    materials, layers, given = {"soil": SOIL}, [{"material": "soil", "top": GROUND}], {}
    if water == "seepage":
        given = {"seepage": {"boundaries": [{"along": GROUND, "head": level}]}}
    elif water == "table":
        given = {"water": {"table": [[0, level], [45, level]]}}
    else:
        materials["sunk"] = {**SOIL, "unit_weight": 20 - 9.81}
        layers.append({"material": "sunk", "top": [*GROUND[:2], [10 + 2 * level, level], [45, level]]})
        if level >= 10:
            materials, layers = {"soil": materials["sunk"]}, layers[:1]
    return slipline.Model(materials=materials, layers=layers, base=-4, **given)


@pytest.mark.parametrize("level", [6, 15])
def test_still_water_three_ways_in_slices(level):
    seeped, tabled, buoyant = (
        slipline.limit_equilibrium(slope(water, level), methods="bishop").results[0].factor_of_safety
        for water in ("seepage", "table", "buoyant")
    )
    assert seeped == pytest.approx(tabled, rel=1e-4)
    assert seeped == pytest.approx(buoyant, rel=2e-3)


@pytest.mark.parametrize("level", [6, pytest.param(15, marks=pytest.mark.slow)])
def test_still_water_three_ways_in_finite_elements(level):
    seeped, tabled, buoyant = (
        slipline.strength_reduction(slope(water, level), tolerance=0.02).factor_of_safety
        for water in ("seepage", "table", "buoyant")
    )
    assert seeped == pytest.approx(tabled, rel=3e-3)
    assert seeped == pytest.approx(buoyant, rel=3e-3)


def tilted_head(x, y):
    return 14 + 0.05 * x - 0.1 * y


@pytest.fixture
def flowing():
    """A linear head all round, so that the exact flow is uniform and the pressure is known everywhere."""
    ring = [*GROUND, [45, -4], [0, -4], GROUND[0]]
    boundary = {"along": ring, "heads": [tilted_head(*point) for point in ring]}
    layers = [{"material": "soil", "top": GROUND}]
    return slipline.Model(materials={"soil": SOIL}, layers=layers, base=-4, seepage={"boundaries": [boundary]})


def test_every_slice_base_has_the_exact_pressure(flowing):
    table = slipline.limit_equilibrium(flowing, methods="bishop").results[0].slices
    assert table.pore_pressure == pytest.approx(9.81 * (tilted_head(table.x, table.y) - table.y), rel=1e-6)


@pytest.fixture
def meshes(monkeypatch):
    """Every meshed site that an analysis makes."""
    made, make = [], MeshedSite.__init__

    def record(self, *args, **kwargs):
        make(self, *args, **kwargs)
        made.append(self)

    monkeypatch.setattr(MeshedSite, "__init__", record)
    return made


def test_every_remeshed_mesh_has_the_exact_pressure(flowing, meshes):
    slipline.strength_reduction(flowing, tolerance=0.02)
    assert len({len(ground.mesh.triangles) for ground in meshes}) > 1
    for ground in meshes:
        x, y = np.moveaxis(ground.mesh.corners, 2, 0)
        assert np.allclose(ground.pore_pressure, 9.81 * (tilted_head(x, y) - y), rtol=1e-5)


@pytest.mark.slow
def test_remeshing_keeps_the_water_under_a_free_surface(cases, meshes):
    model = cases.load("srf_dam_seepage")
    net = slipline.seepage(model).flow_net()
    sides = np.diff(net.points[net.triangles], axis=1)
    total = np.linalg.det(sides) / 2 @ np.maximum(net.pore_pressure, 0)[net.triangles].mean(axis=1)
    slipline.strength_reduction(model, tolerance=0.02)
    assert len(meshes) > 1
    for ground in meshes:
        assert ground.mesh.areas @ ground.pore_pressure.mean(axis=1) == pytest.approx(total, rel=5e-3)
