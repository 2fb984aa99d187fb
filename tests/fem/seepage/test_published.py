"""Published cases for which test_seepage.py has no closed form."""

from pathlib import Path

import pytest

from slipline.fem.seepage import solve_seepage
from slipline.model.model_file.reading import load

CASES = Path(__file__).parents[2] / "cases"


def test_exit_point_of_a_rectangular_dam():
    # As reported from the integrals of Polubarinova-Kochina (1962).
    assert solve_seepage(load(CASES / "seep_rectangular_dam.toml")).exit_point[1] == pytest.approx(0.66238, abs=0.005)


@pytest.mark.parametrize(
    ("name", "discharge", "tolerance"),
    [
        ("flat_weir", 3.4695e-5, 0.005),
        ("rotated_anisotropy", 7.2156e-6, 0.005),
        ("clement", 6.076e-5, 0.01),
        ("bowles_toe_drain", 4.23e-6, 0.025),
    ],
)
def test_discharge(name, discharge, tolerance):
    assert solve_seepage(load(CASES / f"seep_{name}.toml")).discharge == pytest.approx(discharge, rel=tolerance)
