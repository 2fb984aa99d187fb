import pytest

from slipline.lem import analyse_slices
from slipline.model.model import Model
from slipline.model.site.site import Site

SLOPE = [[-20, 0], [0, 0], [20, 10], [50, 10]]


@pytest.fixture(scope="session")
def slope():
    """Builds a model of one soil: a 2:1 slope 10 high, unless told otherwise."""

    def build(cohesion=10, friction_angle=20, *, top=SLOPE, soil=None, **keys):
        material = {"unit_weight": 20, "cohesion": cohesion, "friction_angle": friction_angle} | (soil or {})
        layers = [{"material": "soil", "top": top}]
        return Model(**{"materials": {"soil": material}, "layers": layers, "base": -10} | keys)

    return build


@pytest.fixture(scope="session")
def solve():
    """The first result of one method on a model."""
    return lambda model, method="spencer", **options: analyse_slices(Site(model), methods=[method], **options).results[
        0
    ]


@pytest.fixture(scope="session")
def busy():
    """Builds a model with one of everything, its x turned into `shift + sign * scale * x`."""

    def build(sign=1, scale=1.0, shift=0.0, surfaces=True):
        def line(*points):
            return [[shift + sign * scale * x, scale * y] for x, y in points]

        ground = line((-20, 0), (0, 0), (0, 2), (16, 10), (50, 10))
        fill = {"unit_weight": 19, "saturated_unit_weight": 21, "cohesion": 12 * scale, "friction_angle": 27}
        clay = {"unit_weight": 18, "envelope": [[0, 5 * scale], [50 * scale, 30 * scale], [300 * scale, 90 * scale]]}
        given = [
            {"circle": {"center": line((5, 18))[0], "radius": 23 * scale}},
            {"polyline": line((-8, 0), (0, -3), (13, -2), (27, 10))},
        ]
        bar = {"tensile_capacity": 40 * scale**2, "bond": 8 * scale}
        return Model(
            materials={
                "fill": fill | {"suction_angle": 10},
                "clay": clay,
                "rock": {"unit_weight": 24, "impenetrable": True},
            },
            layers=[
                {"material": "fill", "top": ground},
                {"material": "clay", "top": line((-20, -1), (50, -0.5))},
                {"material": "rock", "top": line((-20, -4.5), (50, -4))},
            ],
            base=-10 * scale,
            water={"table": line((-20, 3), (3, 3), (20, 6), (50, 6))},
            loads=[
                {"along": line((17, 10), (22, 10)), "pressure": [10 * scale, 30 * scale]},
                {"at": line((19, 10))[0], "force": [-15 * sign * scale**2, -40 * scale**2]},
            ],
            reinforcement=[
                bar | {"along": line((6, 5), (30, 2)), "factored": True},
                bar | {"along": line((32, 4), (10, 7)), "direction": "tangent"},
            ],
            seismic={"kh": 0.08, "kv": 0.03},
            tension_crack={"depth": 1.5 * scale, "water_depth": scale},
            surfaces=given if surfaces else [],
        )

    return build
