"""`check` refuses whatever `run` would refuse."""

import pytest

import slipline
from slipline.studies.run.checking import require_data

CONVEX = {"unit_weight": 20, "envelope": [[0, 5], [50, 10], [100, 60]]}


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("acads_1a", {"materials.soil": CONVEX}, "envelope: finite elements"),
        ("acads_1a", {"surfaces": [{"circle": {"center": [40, 90], "radius": 5}}]}, "surfaces.0: it cuts no soil"),
        ("acads_1a", {"srf.excluded": [{"material": "soyl"}]}, "srf.excluded.0.material"),
        ("acads_1a", {"mesh.size": 1e-3}, "mesh.size"),
        ("acads_1a", {"drawdown.table": [[-99, 25], [99, 25]]}, "water: rapid drawdown needs"),
        ("acads_1a", {"water.table": [[10, 28], [80, 28]], "drawdown.level": 30}, "drawdown.level: it is above"),
        ("seep_rectangular_dam", {"seepage.boundaries": [{"along": [[0, 0], [0, 0.5]], "flux": 1e-6}]}, "none gives a"),
    ],
)
def test_what_a_solver_would_refuse(cases, name, changes, words):
    with pytest.raises(slipline.InputError, match=words):
        require_data(cases.load(name, changes))


def test_min_depth_is_no_refusal_since_run_does_without_bounds(cases):
    assert require_data(cases.load("acads_1a", {"search.min_depth": 1})) == ()
