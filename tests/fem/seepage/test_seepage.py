import json
import pickle
from itertools import pairwise

import numpy as np
import pytest
import shapely
from scipy.integrate import solve_ivp
from scipy.special import ellipk

from slipline.fem.seepage import adapt, newton, solve_seepage
from slipline.model.errors import InputError, NoAnswerError
from slipline.model.model import Model
from slipline.model.site.site import Site

from .dams import block, random_dam

K = 1e-5
WEST, EAST, TOP, BASE = [[0, 0], [0, 10]], [[20, 0], [20, 10]], [[0, 10], [20, 10]], [[0, 0], [20, 0]]
LEVEE = [[0, -3], [60, -3], [60, 0], [50, 0], [32, 9], [28, 9], [10, 0], [0, 0]]


def levee(left, right, move=np.array, **soil):
    def head(level):
        return float(move([[0, level]])[0, 1])

    return Model(
        materials={"fill": {"permeability": K, "unit_weight": 20, "cohesion": 5, "friction_angle": 30, **soil}},
        regions=[{"material": "fill", "polygon": move(LEVEE)}],
        seepage={
            "boundaries": [
                {"along": move([[0, 0], [10, 0], [28, 9]]), "head": head(left)},
                {"along": move([[32, 9], [50, 0], [60, 0]]), "head": head(right)},
            ]
        },
    )


def zones(permeabilities, edges, boundaries, barriers=(), upright=True, across=10):
    materials = {f"m{i}": {"permeability": k} for i, k in enumerate(permeabilities)}
    boxes = [np.array([[a, 0], [b, 0], [b, across], [a, across]]) for a, b in pairwise(edges)]
    regions = [{"material": m, "polygon": b if upright else b[:, ::-1]} for m, b in zip(materials, boxes, strict=True)]
    seepage = {"boundaries": boundaries, "barriers": [{"along": line} for line in barriers]}
    return Model(materials=materials, regions=regions, seepage=seepage)


@pytest.mark.parametrize("contrast", [1, 1e3, 1e6, 1e-4])
def test_discharge_through_upright_zones_is_charnys(contrast):
    model = zones([K, K / contrast, K], [0, 9, 10, 20], [{"along": WEST, "head": 9}, {"along": EAST, "head": 1}])
    result = solve_seepage(model)
    assert result.discharge == pytest.approx(K * (81 - 1) / (2 * (19 + contrast)), rel=4e-3)
    assert result.mass_balance < 1e-6
    assert result.warnings == ()


def test_horizontal_permeability_alone_sets_the_discharge_of_a_rectangular_dam():
    boundaries = [{"along": WEST, "head": 9}, {"along": EAST, "seepage_face": True}]
    result = solve_seepage(block(20, 10, boundaries, permeability=[K, K / 25]))
    assert result.discharge == pytest.approx(K * 81 / 40, rel=4e-3)
    assert result.exit_point[0] == pytest.approx(20)
    assert result.phreatic_line[-1] == pytest.approx(result.exit_point, abs=0.1)


@pytest.mark.parametrize("drain", [{"seepage_face": True}, {"head": 0}])
def test_free_surface_is_kozenys_parabola(drain):
    y = np.linspace(0, 10, 21)
    face = np.column_stack([y**2 / 100 - 25, y]).tolist()
    model = Model(
        materials={"fill": {"permeability": K}},
        regions=[{"material": "fill", "polygon": [*face, [6, 10], [6, 0]]}],
        seepage={"boundaries": [{"along": face, "head": 10}, {"along": [[0, 0], [6, 0]], **drain}]},
    )
    result = solve_seepage(model)
    parabola = shapely.LineString(np.column_stack([1 - y**2 / 4, y]))
    assert result.discharge == pytest.approx(2 * K, rel=3e-3)
    assert shapely.hausdorff_distance(parabola, shapely.LineString(result.phreatic_line)) < 0.15
    if "seepage_face" in drain:
        assert result.exit_point == pytest.approx((1, 0), abs=0.04)


@pytest.mark.parametrize("depth", [1, 5, 9])
def test_sheet_pile_matches_the_conformal_map(depth):
    boundaries = [{"along": [[0, 10], [50, 10]], "head": 15}, {"along": [[50, 10], [100, 10]], "head": 11}]
    result = solve_seepage(block(100, 10, boundaries, [[[50, 10], [50, 10 - depth]]]))
    m = np.sin(np.pi * depth / 20) ** 2
    assert result.discharge == pytest.approx(4 * K * ellipk(1 - m) / (2 * ellipk(m)), rel=6e-3)
    assert [result.probe(50 + side, 10).head for side in (-1e-3, 1e-3)] == pytest.approx([15, 11])
    assert result.phreatic_line == ()
    assert result.exit_point is None


def test_pile_that_ends_on_clay_does_not_leak_round_its_tip():
    boundaries = [{"along": [[0, 10], [10, 10]], "head": 15}, {"along": [[10, 10], [20, 10]], "head": 11}]
    result = solve_seepage(zones([1e-6 * K, K], [0, 5, 10], boundaries, [[[10, 10], [10, 5]]], False, 20))
    # To the clay, the keyed tip is a sheet pile of that depth.
    m = np.sin(np.pi * 0.006 / 10) ** 2
    assert result.discharge == pytest.approx(4e-6 * K * ellipk(1 - m) / (2 * ellipk(m)), rel=0.015)
    assert "keyed 0.006" in result.warnings[0]


def test_uniform_flow_in_tilted_anisotropic_soil_is_exact():
    # Head falls along x alone, and the top and base of the section run along the flux that results.
    angle = np.radians(30)
    kxx, kxy = K * (np.cos(angle) ** 2 + 0.1 * np.sin(angle) ** 2), 0.9 * K * np.sin(angle) * np.cos(angle)
    corners = [[0, 0], [20, 20 * kxy / kxx], [20, 20 * kxy / kxx + 5], [0, 5]]
    model = Model(
        materials={"sand": {"permeability": [K, K / 10], "permeability_angle": 30}},
        regions=[{"material": "sand", "polygon": corners}],
        seepage={"boundaries": [{"along": corners[::3], "head": 30}, {"along": corners[1:3], "head": 20}]},
    )
    result = solve_seepage(model)
    assert result.discharge == pytest.approx(kxx * 0.5 * 5, rel=1e-6)
    assert result.probe(7, 6).head == pytest.approx(26.5, rel=1e-6)


@pytest.mark.parametrize(("alpha", "n", "rain"), [(1, 2, 0.1), (0.5, 1.3, 0.01), (4, 5, 1e-3), (0.2, 2, -0.01)])
def test_unsaturated_column_follows_the_integrated_profile(alpha, n, rain):
    def slope(_, p):
        m = 1 - 1 / n
        s = (1 + (alpha * np.abs(p)) ** n) ** -m
        return rain / (np.sqrt(s) * (1 - (1 - s ** (1 / m)) ** m) ** 2) - 1

    y = np.array([0.5, 1, 2, 4])
    exact = solve_ivp(slope, (0, 4), [0.0], t_eval=y, rtol=1e-9, atol=1e-9).y[0]
    boundaries = [{"along": [[0, 0], [1, 0]], "head": 0}, {"along": [[0, 4], [1, 4]], "flux": rain * K}]
    result = solve_seepage(block(1, 4, boundaries, unsaturated={"alpha": alpha, "n": n}))
    assert result.field.pressure(np.full(4, 0.5), y) / 9.81 == pytest.approx(exact, abs=0.01)


def test_rain_falls_through_and_perches_on_a_tight_layer():
    boundaries = [{"along": BASE, "head": 1}, {"along": TOP, "flux": 3e-4 * K}]
    result = solve_seepage(zones([K, 1e-4 * K, K], [0, 4, 5, 10], boundaries, upright=False, across=20))
    # Three times its permeability passes the metre of clay, so two metres of water stand on it.
    assert [result.probe(9, y).head for y in (0.5, 3, 5.5, 9)] == pytest.approx([1, 3, 7, 9], abs=5e-3)
    assert result.outflow == pytest.approx(20 * 3e-4 * K)


def test_rain_beyond_the_soils_capacity_is_flagged_or_runs_off():
    boundaries = [{"along": BASE, "head": 0}, {"along": TOP, "flux": 3 * K}]
    assert "raises the head 20 above the ground" in solve_seepage(block(20, 10, boundaries)).warnings[0]
    result = solve_seepage(block(20, 10, [*boundaries, {"along": TOP, "seepage_face": True}]))
    assert result.inflow == pytest.approx(20 * K)


def test_drain_inside_the_section_draws_from_both_sides():
    drain = {"along": [[5, 0], [5, 10]], "seepage_face": True}
    result = solve_seepage(block(20, 10, [{"along": WEST, "head": 6}, {"along": EAST, "head": 9}, drain]))
    assert result.discharge == pytest.approx(K * (36 / 10 + 81 / 30), rel=4e-3)


@pytest.mark.parametrize("soil", [{}, {"unsaturated": {"alpha": 2, "n": 3}}, {"permeability": [K, K / 9]}])
@pytest.mark.parametrize("level", [0, 5.3, 30])
def test_still_water_is_the_water_table(level, soil):
    model = levee(level, level, **soil)
    if level > 9:
        model = model.replace({"seepage.boundaries.0.along": [[0, 0], [10, 0], [28, 9], [32, 9]]})
    result = solve_seepage(model)
    table = Site(Model(materials=model.materials, regions=model.regions, water={"table": [[0, level], [60, level]]}))
    site = Site(model, pickle.loads(pickle.dumps(result.field)))
    x, y = np.random.default_rng(0).uniform([0, -3], [60, 9], (3000, 2)).T
    x, y = np.compress(shapely.contains_xy(model.section.outline, x, y), [x, y], axis=1)
    soils = np.zeros(len(x), int)
    assert site.pore_pressure(x, y, soils) == pytest.approx(table.pore_pressure(x, y, soils), abs=1e-6)
    assert site.ponds.pressure_at(x) == pytest.approx(table.ponds.pressure_at(x), abs=1e-6)
    assert site.water.wet_area().area == pytest.approx((table.water.wet_area() & model.section.outline).area)
    assert (result.discharge, result.mass_balance, result.exit_point, result.warnings) == (0, 0, None, ())


def test_wall_to_the_base_holds_two_still_levels():
    boundaries = [{"along": WEST, "head": 8}, {"along": EAST, "head": 2}]
    result = solve_seepage(block(20, 10, boundaries, [[[7, 0], [7, 10]]]))
    assert result.discharge == 0
    assert [result.probe(x, 1).head for x in (6.999, 7.001)] == pytest.approx([8, 2])
    assert result.field.wet_area().area == pytest.approx(7 * 8 + 13 * 2)


def test_each_face_carries_its_own_water():
    result = solve_seepage(levee(8, 2, suction_angle=15))
    ponds = Site(levee(8, 2), result.field).ponds
    assert ponds.pressure_at(np.array([5, 20, 30, 44, 48, 55.0])) / 9.81 == pytest.approx([8, 3, 0, 0, 1, 2])
    assert len(ponds.segments) == 4
    assert result.exit_point[1] > 2
    assert result.probe(30, 8.9).pore_pressure == 0
    assert "suction_angle: it adds nothing" in result.warnings[0]
    assert json.loads(json.dumps(result.to_dict())) == result.to_dict()


@pytest.mark.parametrize(("factor", "shift"), [((-1, 1), 0), (1, (5e6, 800)), (1000, 0), (1e-3, 0)])
def test_answer_does_not_depend_on_place_side_or_scale(factor, shift):
    def move(points):
        return (np.array(points, float) * factor + shift)[::-1]

    plain, moved = solve_seepage(levee(8, 0)), solve_seepage(levee(8, 0, move))
    scale = np.max(factor)
    assert moved.discharge / scale == pytest.approx(plain.discharge, rel=2e-3)
    assert moved.probe(*move([[35, 1]])[0]).pore_pressure / scale == pytest.approx(
        plain.probe(35, 1).pore_pressure, 3e-3
    )


def test_size_limits_the_elements():
    mesh = solve_seepage(levee(8, 2), size=0.4).field.mesh
    assert mesh.areas.max() < np.sqrt(3) / 4 * (1.4 * 0.4) ** 2


def test_flow_through_a_single_point_is_flagged():
    boundaries = [{"along": [[0, 10], [10, 10]], "head": 15}, {"along": [[10, 10], [20, 10]], "head": 11}]
    assert "no barrier or gap" in solve_seepage(block(20, 10, boundaries)).warnings[0]
    squares = [(shapely.get_coordinates(shapely.box(x, y, x + 5, y + 5)), x == y) for x in (0, 5) for y in (0, 5)]
    model = Model(
        materials={"sand": {"permeability": K}, "clay": {"permeability": K / 1e4}},
        regions=[{"material": "sand" if sand else "clay", "polygon": polygon} for polygon, sand in squares],
        seepage={"boundaries": [{"along": WEST, "head": 20}, {"along": [[10, 0], [10, 10]], "head": 15}]},
    )
    assert "squeezes through the single point" in solve_seepage(model).warnings[0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"seepage": None}, "seepage: the model has no"),
        ({"materials.soil.permeability": None}, "materials.soil.permeability: seepage needs it"),
        ({"materials.soil.permeability": [1, 1e-9]}, "materials.soil.permeability: the two may differ"),
        ({"seepage.boundaries": [{"along": EAST, "seepage_face": True}]}, "none gives a head"),
        ({"seepage.barriers": [{"along": [[5, 0], [5, 10]]}]}, "shut off the soil"),
        ({"seepage.boundaries": [{"along": WEST, "head": h} for h in (5, 6)]}, "boundaries.1: it overlaps 0"),
        ({"mesh.size": 1e-4}, "mesh.size: anything under"),
    ],
)
def test_faults_are_refused_by_name(change, message):
    with pytest.raises(InputError, match=message):
        solve_seepage(block(20, 10, [{"along": WEST, "head": 5}]).replace(change))


@pytest.mark.parametrize("point", [(21, 5), (np.nan, 5)])
def test_probe_outside_is_refused(point):
    with pytest.raises(InputError, match="probe"):
        solve_seepage(block(20, 10, [{"along": WEST, "head": 5}])).probe(*point)


def test_drawing_water_from_dry_soil_has_no_answer():
    with pytest.raises(NoAnswerError, match="outward flux"):
        solve_seepage(block(20, 10, [{"along": BASE, "head": 2}, {"along": TOP, "flux": -0.01 * K}]))


def test_refinement_cut_short_states_about_the_true_error(monkeypatch):
    monkeypatch.setattr(adapt, "_MAX_ELEMENTS", 0)
    boundaries = [{"along": [[0, 10], [50, 10]], "head": 15}, {"along": [[50, 10], [100, 10]], "head": 11}]
    result = solve_seepage(block(100, 10, boundaries, [[[50, 10], [50, 5]]]))
    stated = float(result.warnings[0].split("uncertain by about ")[1].split("%")[0]) / 100
    assert 0.5 < stated / (result.discharge / (2 * K) - 1) < 3


def test_unfinished_iteration_gives_no_field(monkeypatch):
    monkeypatch.setattr(newton, "_MAX_STEPS", 2)
    with pytest.raises(NoAnswerError, match="no steady flow"):
        solve_seepage(levee(8, 2))


@pytest.mark.parametrize("curves", [0, 0.5, 1])
@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 13))])
def test_random_zoned_dams_converge_within_their_heads(seed, curves):
    model = random_dam(seed, curves)
    result = solve_seepage(model)
    field, boundaries = result.field, model.seepage.boundaries
    head = (field.pressure_head + field.mesh.points[:, 1])[field.pressure_head > 0]
    rain = any(boundary.flux for boundary in boundaries)
    assert result.mass_balance < 1e-5
    assert head.min() > boundaries[1].head - 1e-6
    assert head.max() < (model.section.upper_right[1] if rain else boundaries[0].head) + 1e-6
