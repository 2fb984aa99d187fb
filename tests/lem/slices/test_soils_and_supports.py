"""Excess pore pressure, SHANSEP, oriented strength, anchors, piles and spread loads, against closed forms."""

import numpy as np
import pytest

import slipline
from slipline.model.errors import InputError
from slipline.model.model import Model
from slipline.model.site.site import Site

# A wedge of 100 m², on a plane that rises 10 in 40 from the toe of the 2:1 slope.
PLANE = [[0, 0], [40, 10]]
LENGTH, WEIGHT = np.hypot(40, 10), 2000
SIN, COS, TAN_PHI = 10 / LENGTH, 40 / LENGTH, np.tan(np.radians(20))
FLAT = [[-20, 0], [50, 0]]


def wedge(x=0.0, y=0.0, cohesion=10, friction=TAN_PHI, factored=False):
    """The factor of the wedge under one more force."""
    along, normal = x * COS + y * SIN, x * SIN - y * COS
    strength = cohesion * LENGTH + (WEIGHT * COS + normal) * friction
    return (strength + along) / (WEIGHT * SIN) if factored else strength / (WEIGHT * SIN - along)


@pytest.fixture(params=[1, -1], ids=["left", "right"])
def sign(request):
    return request.param


@pytest.fixture
def on_wedge(slope, solve, sign):
    def factor(**keys):
        top, plane = (np.array(line) * [sign, 1] for line in ([[-20, 0], [0, 0], [20, 10], [50, 10]], PLANE))
        return solve(slope(top=top, surfaces=[{"polyline": plane}], **keys), "janbu").factor_of_safety

    return factor


def embankment(clay, level=0.0, **keys):
    fill = {"unit_weight": 20, "cohesion": 5, "friction_angle": 30, "undrained_load": True}
    return Model(
        materials={"fill": fill, "clay": {"unit_weight": 16} | clay},
        layers=[{"material": "fill", "top": [[0, 0], [8, 4], [50, 4]]}, {"material": "clay", "top": FLAT}],
        base=-10,
        water={"table": [[-20, level], [50, level]], "unit_weight": 10},
        **keys,
    )


POINTS = np.array([-5.0, 4.0, 30.0]), np.full(3, -5.0), np.ones(3, dtype=int)


@pytest.mark.parametrize(("level", "fill"), [(0, [0, 40, 80]), (3, [0, 20, 50])])
def test_excess_pore_pressure_is_b_bar_times_what_is_new(level, fill):
    loads = [{"along": [[20, 4], [40, 4]], "pressure": 15, "undrained_load": new} for new in (True, False)]
    site = Site(embankment({"cohesion": 0, "friction_angle": 25, "b_bar": 0.7}, level, loads=loads))
    assert site.pore_pressure(*POINTS) == pytest.approx(10 * (5 + level) + 0.7 * np.add(fill, [0, 0, 15]))


@pytest.mark.parametrize(
    ("history", "b_bar", "expected"),
    [
        ({}, None, [7.5, 7.5, 7.5]),
        ({"minimum": 9}, 0.5, [9, 12.5, 17.5]),
        ({"ocr": 2}, None, [7.5 * 2**0.8] * 3),
        ({"ocr": 2}, 0.5, [7.5 * 2**0.8, 12.5 * 1.2**0.8, 17.5]),
        ({"preconsolidation": 90, "exponent": 0.7}, 0, [7.5 * 3**0.7, 17.5 * (9 / 7) ** 0.7, 27.5]),
    ],
)
def test_shansep_under_a_fill(history, b_bar, expected):
    site = Site(embankment({"shansep": {"ratio": 0.25} | history, "b_bar": b_bar}))
    assert site.added_cohesion(*POINTS) == pytest.approx(expected)


def test_a_wedge_whose_strength_is_a_ratio_of_its_weight(on_wedge):
    clay = {"cohesion": None, "friction_angle": None, "shansep": {"ratio": 0.3}}
    assert on_wedge(soil=clay) == pytest.approx(0.3 / (SIN * COS))


def test_a_wedge_that_loads_itself_undrained(on_wedge):
    expected = wedge() - 0.4 * TAN_PHI / (SIN * COS)
    assert on_wedge(soil={"b_bar": 0.4, "undrained_load": True}) == pytest.approx(expected)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("clay", "twin"),
    [
        (
            {"shansep": {"ratio": 0.5}},
            {"cohesion": 0, "friction_angle": 0, "cohesion_gradient": 3, "cohesion_datum": 0},
        ),
        ({"cohesion": 10, "friction_angle": 20, "b_bar": 0.4, "undrained_load": True}, None),
    ],
)
def test_finite_elements_read_the_same_soil(slope, clay, twin):
    models = (embankment(clay), embankment(twin)) if twin else (slope(soil=clay), slope(soil={"ru": 0.4}))
    first, second = (slipline.strength_reduction(model, size=2, adapt=False, tolerance=0.1) for model in models)
    assert first.factor_of_safety == pytest.approx(second.factor_of_safety, rel=0.002)


def test_anisotropy_follows_the_slide(on_wedge):
    factor = 0.8 + 0.2 * np.degrees(np.arcsin(SIN)) / 45
    assert on_wedge(soil={"anisotropy": [[-45, 0.5], [0, 0.8], [45, 1]]}) == pytest.approx(factor * wedge())


@pytest.mark.parametrize(("off", "share"), [(3, 1), (-17.5, 0.5), (60, 0), (-178, 1)])
def test_bedding_keeps_to_the_models_axes(on_wedge, sign, off, share):
    bedding = {"angle": sign * (np.degrees(np.arcsin(SIN)) + off), "cohesion": 2, "friction_angle": 10}
    friction = share * np.tan(np.radians(10)) + (1 - share) * TAN_PHI
    assert on_wedge(soil={"bedding": bedding}) == pytest.approx(wedge(cohesion=10 - 8 * share, friction=friction))


@pytest.mark.parametrize(("free", "capacity", "held"), [(15, 500, 50), (4, 500, 100), (15, 30, 30)])
@pytest.mark.parametrize("head", ["start", "end"])
def test_an_anchor_holds_by_its_bond_beyond_the_surface(on_wedge, sign, head, free, capacity, held):
    along = [[10 * sign, 5], [30 * sign, 5]][:: 1 if head == "start" else -1]
    anchor = {"along": along, "tensile_capacity": capacity, "bond": 10, "free_length": free, "anchored": head}
    assert on_wedge(reinforcement=[anchor | {"spacing": 2}]) == pytest.approx(wedge(held / 2))


@pytest.mark.parametrize(
    ("tip", "keys", "expected"),
    [
        (0, {}, wedge(50)),
        (0, {"direction": "tangent"}, wedge(50 * COS, 50 * SIN)),
        (0, {"direction": "tangent", "factored": True}, wedge(50 * COS, 50 * SIN, factored=True)),
        (6, {}, wedge()),
    ],
)
@pytest.mark.parametrize("way", [1, -1])
def test_a_pile_resists_where_it_is_crossed(on_wedge, sign, way, tip, keys, expected):
    pile = {"along": [[20 * sign, 10], [20 * sign, tip]][::way], "shear_capacity": 100, "spacing": 2} | keys
    assert on_wedge(piles=[pile]) == pytest.approx(expected)


def test_the_search_passes_under_a_strong_pile(slope, solve):
    surface = solve(
        slope(
            piles=[{"along": [[10, 5], [10, -2]], "shear_capacity": 900}], search={"exit": [-20, 5], "entry": [15, 50]}
        ),
        "bishop",
    ).surface
    assert np.hypot(*np.subtract(surface.center, [10, -2])) == pytest.approx(surface.radius, rel=1e-4)


def test_a_wedge_carries_its_share_of_a_spread_load(on_wedge, sign):
    load = {"at": [39 * sign, 10], "force": [-40 * sign, -200], "width": 4}
    assert on_wedge(loads=[load]) == pytest.approx(wedge(-30, -150))


def test_a_spread_load_is_a_pressure_on_a_vertical_face_too(slope, solve, sign):
    keys = {"top": np.array([[-20, 0], [0, 0], [0, 10], [40, 10]]) * [sign, 1]}
    keys["surfaces"] = [{"circle": {"center": [-3 * sign, 15], "radius": 12}}]
    spread = slope(loads=[{"at": [0, 4], "force": [40 * sign, 0], "width": 4}], **keys)
    pressure = slope(loads=[{"along": [[0, 2], [0, 6]], "pressure": 10}], **keys)
    factors = [solve(model, "bishop").factor_of_safety for model in (spread, pressure, slope(**keys))]
    assert factors[0] == pytest.approx(factors[1])
    assert factors[0] > 1.01 * factors[2]


def test_a_line_load_fails_a_speck_only_if_it_has_no_width(slope, solve):
    load = {"at": [23, 10], "force": [0, -100]}
    assert any("under a line load" in warning for warning in slipline.limit_equilibrium(slope(loads=[load])).warnings)
    strip = solve(slope(loads=[{"along": [[22, 10], [24, 10]], "pressure": 50}]), "bishop")
    spread = solve(slope(loads=[load | {"width": 2}]), "bishop")
    assert spread.factor_of_safety == pytest.approx(strip.factor_of_safety, rel=1e-4)


ANCHOR = {"along": [[10, 5], [30, 5]], "tensile_capacity": 50, "bond": 10, "anchored": "start", "free_length": 8}
PILE = {"along": [[10, 5], [10, -2]], "shear_capacity": 90}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"soil": {"shansep": {"ratio": 0.2}}}, "shansep replaces"),
        ({"soil": {"b_bar": 1, "ru": 0.2}}, "cannot go with ru"),
        ({"soil": {"b_bar": 1, "pore_pressure": False}}, "need the pore pressure"),
        ({"soil": {"anisotropy": [[45, 1], [0, 0.5]]}}, "rising angle"),
        ({"reinforcement": [ANCHOR | {"free_length": 20}]}, "nothing bonded"),
        ({"reinforcement": [ANCHOR | {"anchored": None}]}, "which is the head"),
        ({"piles": [PILE | {"along": [[10, 9], [10, 0]]}]}, "piles.0.along"),
    ],
)
def test_contradictions_are_refused(slope, keys, words):
    with pytest.raises(InputError, match=words):
        slope(**keys)


@pytest.mark.parametrize("soil", [{"b_bar": 1}, {"undrained_load": True}])
def test_half_of_an_undrained_loading_is_mentioned(slope, soil):
    assert any("no excess pore pressure" in warning for warning in slope(soil=soil).warnings)
