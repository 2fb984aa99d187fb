"""Random slopes with random structures, water and earthquakes, for which no answer is known."""

import numpy as np
import pytest

import slipline


def random_model(seed, sign=1):
    """The same ground for either `sign`, mirrored."""
    chance = np.random.default_rng(seed)
    u, kind = chance.uniform, seed % 6
    high = u(4, 12)
    run = high * (0.0 if kind == 0 else u(0.2, 0.8) if kind in (1, 2) else u(1.5, 2.5))

    def at(*points):
        return [[sign * float(x), float(y)] for x, y in points]

    soil = {"unit_weight": u(17, 21), "cohesion": u(4, 20), "friction_angle": u(20, 36)}
    contact = {"friction_angle": u(12, 25), "adhesion": max(u(-5, 8), 0)}
    bar = {"length": high * u(0.7, 1.3), "inclination": u(5, 25), "tensile_capacity": u(60, 300), "bond": u(20, 70)}
    share, keys = u(0.3, 0.7), {}
    if kind == 0:
        keys["walls"] = [
            {"along": at((0, high), (0, -high * u(0.3, 0.9))), "moment_capacity": high**3 * u(0.5, 3), **contact}
        ]
        anchor = {"head": at((0, 0.8 * high))[0], "free_length": 0.5 * bar["length"], "factored": u() < 0.3}
        keys["reinforcement"] = [bar | anchor] * (u() < 0.6)
    elif kind in (1, 2):
        rows = int(u(2, 5))
        pattern = {"head": at((run / rows / 2, high / rows / 2))[0], "rows": rows, "row_spacing": high / rows}
        keys["reinforcement"] = [bar | pattern | {"plate_width": u(0.7, 1.1) * np.hypot(run, high) / rows}]
        if kind == 2:
            soil |= {
                "cohesion": u(60, 200),
                "bedding": {
                    "angle": sign * u(20, 45),
                    "cohesion": u(0, 15),
                    "friction_angle": u(18, 30),
                    "within": 0,
                    "beyond": 0,
                },
            }
    if kind in (3, 4):
        line = at((share * run, share * high), (share * run + u(-0.1, 0.1) * high * (u() < 0.3), -high * u(0.1, 0.8)))
        keys["piles"] = [
            {
                "along": line,
                "diameter": u(0.5, 1),
                "spacing": u(1.5, 4),
                "moment_capacity": u(200, 2000),
                "head": "fixed" if u() < 0.3 else "free",
            }
        ]
    if kind in (4, 5):
        keys["interfaces"] = [
            {"along": at((0, 0), (0.8 * run, u(-0.1, 0.2) * high), (run + u(0.3, 1) * high, high)), **contact}
        ]
    left, right = -2.5 * high, run + 3 * high
    if u() < 0.5:
        keys["water"] = {"table": at((left, -0.1), (0, -0.1), (run + high, high * u(0, 0.45)), (right, 0.45 * high))}
    if u() < 0.3:
        keys["seismic"] = {"kh": u(0.05, 0.2)}
    if u() < 0.3:
        keys["loads"] = [
            {
                "along": at((run + 0.1 * high, high), (run + high, high)),
                "pressure": u(10, 40),
                "inclination": sign * u(-15, 0),
            }
        ]
    layer = {"material": "soil", "top": at((left, 0), (0, 0), (run, high), (right, high))}
    return slipline.Model(materials={"soil": soil}, layers=[layer], base=-1.2 * high, **keys)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_the_bounds_of_a_slope_hold_the_factor_of_its_mirror_image(seed):
    proven = slipline.bounds(random_model(seed), gap=0.06)
    found = slipline.strength_reduction(random_model(seed, -1), tolerance=0.02)
    assert 0.8 * proven.upper < proven.lower <= found.factor_of_safety + found.error_estimate
    assert found.factor_of_safety - found.error_estimate <= proven.upper
