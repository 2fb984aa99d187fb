"""Interfaces, walls, piles and anchors in strength reduction and the bounds, against closed forms."""

import numpy as np
import pytest

import slipline
from slipline import InputError, Model
from slipline.fem.bounds.lower_bound import static_problem
from slipline.fem.bounds.stress_check import audit
from slipline.fem.bounds.structure_check import built_forces
from slipline.fem.ground.meshed_site import MeshedSite
from slipline.fem.plastic.mesh_lines import layout_for
from slipline.fem.plastic.sizing import first_mesh
from slipline.fem.plastic.trials import find_collapse
from slipline.model.site.site import Site

TAN = np.tan(np.radians(28))


def reduced(model):
    return slipline.strength_reduction(model, tolerance=0.01)


def wedge_factor(pull=0.0, uplift=0.0, kh=0.0, adhesion=10.0, dip=15.0):
    """Of the wedge in anchored_joint.toml."""
    weight, (alpha, beta), length = 1970.7, np.radians([35, 35 + dip]), np.hypot(17.138, 12)
    normal = weight * (np.cos(alpha) - kh * np.sin(alpha)) + pull * np.sin(beta) - uplift
    return (adhesion * length + normal * TAN) / (weight * (np.sin(alpha) + kh * np.cos(alpha)) - pull * np.cos(beta))


def assert_bracketed(model, exact, gap=0.02):
    found = slipline.bounds(model, gap=gap)
    assert found.lower <= 1.0005 * exact <= 1.001 * found.upper
    assert found.gap <= 1.2 * gap


def test_an_anchored_joint_under_water_and_earthquake(cases):
    table = [[-1, -3], [0, 0], [8, 7], [10, 7], [40, 7]]
    model = cases.load("anchored_joint", {"water.table": table, "seismic.kh": 0.1})
    uplift = 9.81 * 0.5 * 10 * (7 - 8 * np.tan(np.radians(35))) / np.cos(np.radians(35))
    exact = wedge_factor(400, uplift, 0.1)
    found = reduced(model)
    assert found.factor_of_safety == pytest.approx(exact, rel=2e-3)
    assert [(each.limit, round(each.force, -1)) for each in found.supports[:1]] == [("tension", 400)]
    assert slipline.limit_equilibrium(model, methods=["janbu"]).factor_of_safety == pytest.approx(exact, rel=2e-3)
    assert_bracketed(model, exact)


@pytest.mark.slow
def test_only_the_part_of_a_factored_anchor_above_its_prestress_is_divided(cases):
    model = cases.load("anchored_joint", {"reinforcement.0.factored": True, "reinforcement.0.prestress": 250})
    factor = reduced(model).factor_of_safety
    assert factor == pytest.approx(wedge_factor(250 + 150 / factor), rel=2e-3)
    assert slipline.limit_equilibrium(model, methods=["janbu"]).factor_of_safety == pytest.approx(factor, rel=3e-3)
    assert_bracketed(model, factor)


def test_a_joint_of_no_strength_leaves_the_wedge_to_its_anchor(cases):
    keys = {"interfaces.0.adhesion": 0, "interfaces.0.friction_angle": 0, "reinforcement.0.factored": True}
    model = cases.load("anchored_joint", keys | {"reinforcement.0.tensile_capacity": 2500, "reinforcement.0.bond": 900})
    exact = 2500 * np.cos(np.radians(50)) / (1970.7 * np.sin(np.radians(35)))
    assert reduced(model).factor_of_safety == pytest.approx(exact, rel=3e-3)


@pytest.mark.slow
def test_a_bent_bar_pulls_along_the_length_that_crosses_the_joint(cases):
    bar = {"along": [[3, 9], [5, 6], [15, 6], [20, 3]], "tensile_capacity": 150, "plate_width": 1}
    model = cases.load("anchored_joint", {"reinforcement": [bar]})
    assert slipline.limit_equilibrium(model, methods=["janbu"]).factor_of_safety == pytest.approx(
        wedge_factor(150, dip=0), rel=2e-3
    )
    assert_bracketed(model, wedge_factor(150, dip=0))


def test_partial_factors_and_davis_flow_reach_an_interface(cases):
    model = cases.load("anchored_joint", {"reinforcement": []})
    factored = model.replace({"partial_factors": {"friction": 1.25, "cohesion": 1.25}})
    assert reduced(factored).factor_of_safety == pytest.approx(wedge_factor() / 1.25, rel=2e-3)
    davis = reduced(model.replace({"srf.flow": "davis"})).factor_of_safety
    assert davis * np.hypot(1, TAN / davis) == pytest.approx(wedge_factor(), rel=3e-3)


def block(interface, width=2.0, **keys):
    """A strong block, 4 high, on an interface along the section's base."""
    return Model(
        materials={"block": {"unit_weight": 20, "cohesion": 5000, "friction_angle": 40}},
        regions=[{"material": "block", "polygon": [[0, 0], [width, 0], [width, 4], [0, 4]]}],
        supports={"left": "free", "right": "free"}, interfaces=[{"along": [[0, 0], [width, 0]], **interface}], **keys,
    )  # fmt: skip


@pytest.mark.slow
def test_a_block_slides_on_the_base_and_a_tension_limit_lets_it_topple():
    assert reduced(block({"adhesion": 100}, seismic={"kh": 0.4})).factor_of_safety == pytest.approx(100 / 32, rel=2e-3)
    tied = block({"adhesion": 500, "tensile_strength": 40}, seismic={"kh": 0.7})
    # About its toe, weight and the tension on the base resist 160 + 2 T, and the earthquake drives 224.
    assert reduced(tied).factor_of_safety == pytest.approx(40 / 32, rel=0.04)
    found = slipline.yield_coefficient(block({"friction_angle": 20}, width=8), method="fem")
    assert found.yield_coefficient == pytest.approx(np.tan(np.radians(20)), abs=2e-3)


def test_a_pile_has_two_hinges_and_its_diagrams_balance(cases):
    found = reduced(cases.load("block_on_piles"))
    (diagram,), pile = found.diagrams, found.supports[0]
    assert (pile.each, pile.force, pile.limit) == (
        pytest.approx(576.5, rel=0.02),
        pytest.approx(pile.each / 4),
        "bending",
    )
    assert diagram.hinges == pytest.approx([4 - 576.5 / 400, 4 + 576.5 / 900], abs=0.15)
    assert diagram.greatest_moment == pytest.approx(300, rel=1e-3)
    steps = np.diff(diagram.distance)
    assert np.cumsum(diagram.pressure[1:] * steps) == pytest.approx(diagram.shear[1:], abs=45)
    assert np.cumsum((diagram.shear[1:] + diagram.shear[:-1]) / 2 * steps) == pytest.approx(diagram.moment[1:], abs=10)


@pytest.mark.parametrize(
    ("keys", "force"),
    [
        ({"shear_capacity": 400}, 400),
        ({"head": "fixed", "moment_capacity": 5000}, 1600),
        ({"limit_pressure": 100}, 200),
    ],
)
def test_finite_elements_and_slices_take_the_same_force_from_a_pile(cases, keys, force):
    model = cases.load("block_on_piles", {f"piles.0.{key}": value for key, value in keys.items()})
    row = slipline.limit_equilibrium(model, methods=["janbu"], search="noncircular").results[0]
    assert row.supports[0].each == pytest.approx(force, rel=1e-3)
    assert reduced(model).factor_of_safety == pytest.approx(500 / (560 - row.supports[0].force), rel=0.01)


@pytest.mark.parametrize("sign", [1, -1])
def test_water_on_both_faces_of_a_wall(cases, sign):
    """The pond in front balances the water behind, and leaves Rankine's pressure of buoyant sand."""
    model = cases.load("cantilever_wall", {"loads": [], "walls.0.moment_capacity": 60, "water.level": 5})
    mirrored = {
        f"regions.{i}.polygon": [[sign * x, y] for x, y in each.polygon] for i, each in enumerate(model.regions)
    }
    found = reduced(model.replace(mirrored | {"water.table": [[-15, 5], [15, 5]]}))
    active = 60 / ((18 - 9.81) * 125 / 6)
    assert found.factor_of_safety == pytest.approx(
        np.tan(np.radians(35)) * 2 * np.sqrt(active) / (1 - active), rel=0.01
    )
    assert found.diagrams[0].hinges == pytest.approx([5], abs=0.1)
    assert found.supports[0].force == pytest.approx(60 * 3 / 5, rel=0.03)


@pytest.mark.slow
def test_a_line_load_at_the_head_of_a_wall_bends_the_wall(cases):
    model = cases.load("cantilever_wall", {"loads": [{"at": [0, 5], "force": [-10, 0]}]})
    active = (190 - 10 * 5) / 375
    exact = np.tan(np.radians(35)) * 2 * np.sqrt(active) / (1 - active)
    assert_bracketed(model, exact, gap=0.05)
    by_slices = slipline.limit_equilibrium(model, methods=["janbu"], search="noncircular")
    assert by_slices.factor_of_safety == pytest.approx(exact, rel=0.03)


def test_an_anchor_on_a_wall_relieves_its_moment(cases):
    """Sand all but weightless presses evenly, Ka q H² / 2 = Mp + T H."""
    anchor = {"head": [0, 5], "length": 14, "inclination": 0, "free_length": 10, "bond": 80, "tensile_capacity": 20}
    keys = {"materials.sand.unit_weight": 1e-3, "loads.0.pressure": 60, "reinforcement": [anchor]}
    active = (190 + 20 * 5) / (60 * 12.5)
    found = reduced(cases.load("cantilever_wall", keys))
    assert found.factor_of_safety == pytest.approx(
        np.tan(np.radians(35)) * 2 * np.sqrt(active) / (1 - active), rel=0.01
    )


@pytest.mark.parametrize(
    ("name", "weaker"),
    [
        ("block_on_piles", {"piles.0.moment_capacity": 100}), ("block_on_piles", {"piles.0.shear_capacity": 200}),
        ("block_on_piles", {"piles.0.limit_pressure.block": 350}), ("block_on_piles", {"interfaces.0.adhesion": 24}),
        ("anchored_joint", {"reinforcement.0.tensile_capacity": 390}),
        ("cantilever_wall", {"walls.0.moment_capacity": 120}),
        ("bedded_face", {"materials.rock.bedding.cohesion": 24}),
    ],
)  # fmt: skip
def test_the_audit_passes_a_stress_field_and_fails_it_for_a_weaker_structure(cases, name, weaker):
    site = Site(cases.load(name))
    mesh = first_mesh(site, layout_for(site))
    problem = static_problem(MeshedSite(site, mesh, -1, bound=-1), "associated")
    collapse = find_collapse(problem, 1.2, 1e-5, 1e-4)
    p, q1, q2 = collapse.state.x[: mesh.triangles.size].T
    stress = np.stack([p + q1, q2, q2, p - q1], axis=1).reshape(-1, 3, 2, 2)
    built = built_forces(problem.structures, collapse.state.x[mesh.triangles.size :])
    sound, weak = (
        audit(MeshedSite(each, mesh, -1, bound=-1), "associated", collapse.reduction, stress, built)
        for each in (site, Site(cases.load(name, weaker)))
    )
    assert max(sound.equilibrium, sound.overstress) < 1e-4 < 1e-3 < weak.overstress


@pytest.mark.slow
def test_a_wall_is_a_barrier_only_if_it_says_so(cases):
    model = cases.load("seep_sheet_pile_half")
    wall = {"along": model.seepage.barriers[0].along}
    tight, leaky = (model.replace({"seepage.barriers": [], "walls": [wall | {"barrier": on}]}) for on in (True, False))
    assert slipline.seepage(tight).discharge == pytest.approx(slipline.seepage(model).discharge)
    assert slipline.seepage(leaky).discharge > 2 * slipline.seepage(model).discharge


def test_deformation_refuses_what_needs_a_stiffness(cases):
    with pytest.raises(InputError, match="piles: its movements"):
        slipline.deformation(cases.load("block_on_piles", {"materials.*.youngs_modulus": 1e5}))


@pytest.mark.slow
@pytest.mark.parametrize("method", ["broms", "ito-matsui"])
def test_wider_piles_hold_less_and_never_more_than_a_wall(method):
    """The slope of Cai and Ugai (2000), whose analysis in three dimensions gives 1.36 at a spacing of 2.4 m."""
    line, top = [[17.5, 15], [17.5, 0]], [[0, 10], [10, 10], [25, 20], [35, 20]]
    slope = Model(
        materials={"soil": {"unit_weight": 20, "cohesion": 10, "friction_angle": 20}},
        layers=[{"material": "soil", "top": top}],
        base=0,
    )
    rows = [
        {"piles": [{"along": line, "diameter": 0.8, "spacing": each, "pressure_method": method}]}
        for each in (2.4, 8, 30)
    ]
    wall, *piles, bare = (
        slipline.strength_reduction(slope.replace(keys), tolerance=0.01).factor_of_safety
        for keys in ({"walls": [{"along": line}]}, *rows, {})
    )
    assert 1.01 * wall > piles[0] > piles[1] > piles[2] > bare
