"""Small models for the tests of collapse."""

import numpy as np
import pytest

from slipline.model.model import Model
from slipline.model.site.site import Site


@pytest.fixture(scope="session")
def slope():
    """Griffiths and Lane's first example, with any dotted keys changed."""

    def build(values=None):
        soil = {"unit_weight": 20.0, "cohesion": 10.0, "friction_angle": 20.0}
        region = {"material": "soil", "polygon": [[0, 0], [32, 0], [12, 10], [0, 10]]}
        return Site(Model(materials={"soil": soil}, regions=[region]).replace(values or {}))

    return build


@pytest.fixture(scope="session")
def column():
    """A weightless column, 1 wide and 6 high, with a pressure on its top: its stress is uniform and known."""

    def build(pressure, soil, **more):
        keys = {
            "materials": {"soil": {"unit_weight": 0.0, **soil}},
            "regions": [{"material": "soil", "polygon": [[0, 0], [1, 0], [1, 6], [0, 6]]}],
            "supports": {"left": "free", "right": "free"},
            "loads": [{"along": [[0, 6], [1, 6]], "pressure": pressure}],
        }
        return Site(Model(**keys | more))

    return build


@pytest.fixture(scope="session")
def random_slope():
    """A layered, wet, loaded slope of either facing, at times with a thin weak seam or kh, from a seed."""

    def build(seed):
        rng = np.random.default_rng(seed)
        height = rng.uniform(4, 25)
        run, depth, flat = height * rng.uniform([0.7, 0.3, 1.5], [3.5, 1.2, 2.5])
        left, right, side = -flat, run + flat, rng.choice([-1, 1])

        def line(points):
            return [[side * x, y] for x, y in points]

        def soil(weakness=1.0):
            undrained = rng.random() < 0.25
            cohesion = height * weakness * (rng.uniform(3, 7) if undrained else rng.uniform(0.2, 2))
            friction = 0 if undrained else weakness * rng.uniform(18, 38)
            weights = {"unit_weight": rng.uniform(16, 20), "saturated_unit_weight": rng.uniform(20, 21.5)}
            return {"cohesion": cohesion, "friction_angle": friction, **weights}

        ground = np.array([[left, 0], [0, 0], [run, height], [right, height]])
        levels = np.sort(rng.uniform(-0.8 * depth, 0.8 * height, rng.integers(1, 3)))[::-1]
        materials, tops = {"m0": soil()}, [ground]
        for level in levels:
            seam = rng.random() < 0.35
            for top, weakness in [(level, 0.45), (level - 0.03 * height, 1)] if seam else [(level, 1)]:
                top = min(top, tops[-1][-1][1] - 0.02 * height)  # noqa: PLW2901
                under = [[left, top]] if top <= 0 else [[left, 0], [0, 0], [run * top / height, top]]
                materials[f"m{len(tops)}"] = soil(weakness)
                tops.append([*under, [right, top]])
        pond, behind = height * rng.uniform([-0.2, 0.3], [0.3, 0.8])
        start = run + rng.uniform(0, 0.4 * flat)
        model = Model(
            materials=materials,
            base=-depth - 0.1 * height,
            layers=[{"material": name, "top": line(top)} for name, top in zip(materials, tops, strict=True)],
            water={"table": line([[left, pond], [run * max(pond, 0) / height, pond], [run, behind], [right, behind]])},
            loads=[
                {"along": line([[start, height], [start + 0.3 * flat, height]]), "pressure": rng.uniform(1, 4) * height}
            ],
            seismic={"kh": 0.1 * (rng.random() < 0.25)},
        )
        return Site(model)

    return build
