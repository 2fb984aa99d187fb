"""Deformation against closed forms and invariances."""

import math

import meshio
import numpy as np
import pytest

from slipline.fem.deformation import deform
from slipline.fem.deformation.body import Body
from slipline.fem.ground.meshed_site import MeshedSite
from slipline.fem.plastic.mesh_lines import layout_for
from slipline.meshing.generate import generate
from slipline.model.errors import InputError, NoAnswerError
from slipline.model.model import Model
from slipline.model.site.site import Site

E, HEIGHT, WEIGHT = 2e4, 6.0, 20.0
STIFF = {"materials.soil.youngs_modulus": 1e5, "materials.soil.poissons_ratio": 0.3}


def confined(soil=(), **more):
    """Level ground between rollers: it compresses in one dimension."""
    usual = {"unit_weight": WEIGHT, "cohesion": 200, "friction_angle": 30, "youngs_modulus": E, "poissons_ratio": 0.3}
    region = {"material": "soil", "polygon": [[0, 0], [2, 0], [2, HEIGHT], [0, HEIGHT]]}
    return Site(Model(materials={"soil": usual | dict(soil)}, regions=[region], **more))


def oedometric(nu=0.3):
    return E * (1 - nu) / ((1 + nu) * (1 - 2 * nu))


def body_of(site, size):
    return Body(MeshedSite(site, generate(layout_for(site), size)))


def loaded(site, size):
    body = body_of(site, size)
    return body, body.increment(body.unstressed(), body.problem.load)


def test_a_confined_column_under_its_weight_and_then_a_load():
    result = deform(confined(loads=[{"along": [[0, HEIGHT], [2, HEIGHT]], "pressure": 50}]), size=1, steps=2)
    own, added = WEIGHT * HEIGHT**2 / 2 / oedometric(), 50 * HEIGHT / oedometric()
    assert [step.stage for step in result.steps] == ["gravity", "gravity", "loads", "loads"]
    expected = [own / 2, own, own + added / 2, own + added]
    assert [step.max_displacement for step in result.steps] == pytest.approx(expected, rel=1e-4)
    y = result.mesh.points[:, 1]
    assert (result.displacement - result.gravity_displacement)[:, 1] == pytest.approx(-added * y / HEIGHT, abs=1e-6)
    vertical = 50 + WEIGHT * (HEIGHT - result.stress_points[:, 1])
    assert result.effective_stress == pytest.approx(np.outer(vertical, [3 / 7, 1, 3 / 7, 0]), abs=0.01)
    assert not result.yielded.any()
    assert (result.collapse_factor, len(result.curve)) == (None, 1)


@pytest.mark.parametrize("level", [HEIGHT, HEIGHT + 100])
def test_submerged_ground_settles_under_its_buoyant_weight(level):
    body, state = loaded(confined(water={"table": [[0, level], [2, level]]}), 1)
    assert body.greatest(state.u) == pytest.approx((WEIGHT - 9.81) * HEIGHT**2 / 2 / oedometric(), rel=1e-4)


def test_sand_whose_elastic_k0_is_beyond_yield_goes_active_and_dilates():
    nu, sine = 0.1, 0.5
    result = deform(confined({"cohesion": 0, "poissons_ratio": nu}), size=1, steps=2)
    active = (1 - sine) / (1 + sine)
    vertical = WEIGHT * (HEIGHT - result.stress_points[:, 1])
    assert result.effective_stress[:, :2] == pytest.approx(np.outer(vertical, [active, 1]), abs=0.02)
    assert result.yielded_share == pytest.approx(1)
    # Plastic strain cancels the elastic strain across the column, and normality gives Ka times as much along it.
    across, along = ((1 + nu) * ((1 - nu) * a - nu * b) / E for a, b in ((active, 1), (1, active)))
    assert result.max_settlement == pytest.approx((along + active * across) * WEIGHT * HEIGHT**2 / 2, rel=1e-3)
    assert result.plastic_shear_strain == pytest.approx((1 + active) * across * vertical, abs=2e-6)
    assert any("out-of-plane" in warning for warning in result.warnings)


def test_a_step_remembers_the_one_before():
    """Clay loaded beyond yield and then partly unloaded springs back elastically, and keeps a lateral stress."""
    top = [{"along": [[0, HEIGHT], [2, HEIGHT]], "pressure": 100}]
    body, peak = loaded(confined({"unit_weight": 0, "cohesion": 10, "friction_angle": 0}, loads=top), 2)
    after = body.increment(peak, 0.6 * body.problem.load)
    assert peak.yielded.all()
    assert not after.yielded.any()
    assert body.effective_stress(after)[:, 0] == pytest.approx(80 - 40 * 3 / 7, rel=1e-4)
    assert body.greatest(after.u - peak.u) == pytest.approx(40 * HEIGHT / oedometric(), rel=1e-4)


@pytest.mark.parametrize(("capacity", "left_to_soil"), [(12, 8), (100, 0)])
def test_a_bar_does_not_stretch_below_its_capacity(column, capacity, left_to_soil):
    soil = {"cohesion": 500, "friction_angle": 0, "youngs_modulus": E, "poissons_ratio": 0}
    bar = {"along": [[0.5, 0], [0.5, 6]], "tensile_capacity": capacity, "plate_width": 1}
    body, state = loaded(column(-20, soil, reinforcement=[bar]), 0.5)
    assert body.greatest(state.u) == pytest.approx(left_to_soil * 6 / E, abs=0.002 * 20 * 6 / E)


def test_ten_times_the_stiffness_gives_a_tenth_of_the_displacement(slope):
    (_, soft), (_, stiff) = (loaded(slope(STIFF | {"materials.soil.youngs_modulus": e}), 2) for e in (1e4, 1e5))
    assert soft.yielded.any()
    assert soft.u == pytest.approx(10 * stiff.u, abs=1e-5 * np.abs(soft.u).max())
    assert soft.x == pytest.approx(stiff.x, abs=0.01)


def test_a_mirrored_slope_at_survey_coordinates_and_another_scale_moves_alike(slope):
    polygon = [[5e6 - 1000 * x, 1000 * y] for x, y in ([0, 0], [32, 0], [12, 10], [0, 10])]
    large = {"regions.0.polygon": polygon, "materials.soil.cohesion": 1e4, "materials.soil.youngs_modulus": 1e8}
    (body, state), (other, moved) = loaded(slope(STIFF), 1.5), loaded(slope(STIFF | large), 1500)
    assert other.greatest(moved.u) == pytest.approx(1000 * body.greatest(state.u), rel=1e-3)


def test_the_curve_runs_away_at_the_factor_of_safety(slope):
    result = deform(slope(STIFF))
    factors, added = np.array([(point.factor, point.added_displacement) for point in result.curve]).T
    assert factors[-1] == pytest.approx(1.378, rel=0.01)
    rates = np.diff(added) / np.diff(factors)
    assert np.all(rates > 0)
    assert rates[-1] > 50 * rates[0]
    assert result.mesh_change < 0.01 * result.max_displacement
    xx, yy, _, xy = result.effective_stress.T
    phi = math.radians(20)
    used = np.hypot((xx - yy) / 2, xy) / (10 * math.cos(phi) + (xx + yy) / 2 * math.sin(phi))
    assert used.max() < 1 + 1e-5
    assert used[result.yielded].min() > 0.99


def test_a_slope_that_only_a_coarse_mesh_holds_up_has_no_working_state(slope):
    weak = {"materials.soil.cohesion": 10 / 1.4, "materials.soil.friction_angle": math.degrees(math.atan(0.364 / 1.4))}
    with pytest.raises(NoAnswerError, match=r"no working state: its factor of safety is 0\.98"):
        deform(slope(STIFF | weak), size=4)


def test_ground_that_needs_its_load_gets_it_with_gravity(slope):
    cut = {
        "regions.0.polygon": [[0, 0], [12, 0], [10, 6], [0, 6]],
        "materials.soil.cohesion": 5,
        "loads": [{"along": [[10, 6], [12, 0]], "pressure": [5, 70]}],
    }
    result = deform(slope(STIFF | cut), size=1, steps=1, curve=False)
    assert [step.stage for step in result.steps] == ["gravity and loads"]


def test_stiffness_is_needed(slope):
    with pytest.raises(InputError, match=r"materials\.soil\.youngs_modulus"):
        deform(slope())


@pytest.mark.slow
def test_the_seismic_force_acts_out_of_the_slope_after_gravity(slope):
    result = deform(slope(STIFF | {"seismic.kh": 0.1}), curve=False)
    shift = (result.displacement - result.gravity_displacement)[:, 0]
    assert shift.max() > 10 * -shift.min()
    assert result.steps[3].max_displacement == pytest.approx(deform(slope(STIFF), curve=False).max_displacement, 0.002)


def test_a_mesh_of_ones_own_is_used_as_it_is(slope, tmp_path):
    site = slope(STIFF)
    mesh = generate(layout_for(site), 2)
    tags = [np.ones(len(mesh.triangles), dtype=int)]
    meshio.Mesh(
        np.pad(mesh.points, ((0, 0), (0, 1))),
        [("triangle", mesh.triangles)],
        cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
        field_data={"soil": np.array([1, 2])},
    ).write(tmp_path / "own.msh", "gmsh22")
    own = Site(Model(materials=site.model.materials, mesh={"file": str(tmp_path / "own.msh")}))
    result = deform(own, steps=1, curve=False)
    body, state = loaded(site, 2)
    assert (result.elements, result.mesh_change) == (len(mesh.triangles), None)
    assert result.max_displacement == pytest.approx(body.greatest(state.u), rel=1e-5)
    assert result.factor_of_safety == pytest.approx(1.378, rel=0.01)
    with pytest.raises(InputError, match="size: the model has a mesh of its own"):
        deform(own, size=1)
