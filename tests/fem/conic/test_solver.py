"""The operator against dense algebra, and the interior-point method against cvxopt's own."""

import numpy as np
import pytest
from cvxopt import matrix, solvers

from slipline.fem.conic.cholesky import Cholesky
from slipline.fem.conic.operator import Operator
from slipline.fem.conic.programme import Programme, cold_start
from slipline.fem.conic.step import advance

UNKNOWNS = 9


def random_operator(rng):
    blocks = [
        (np.array([rng.permutation(np.arange(-1, UNKNOWNS))[:n] for _ in range(4)]), rng.normal(size=(4, k, n, 3)))
        for k, n in ((3, 6), (1, 4))
    ]
    rows = []
    for dofs, values in blocks:
        for cell, points in zip(dofs, values, strict=True):
            for point in points:
                row = np.zeros((UNKNOWNS + 1, 3))
                row[cell] = point
                rows.append(row[:-1].T)
    return Operator(blocks, UNKNOWNS), np.array(rows)


def test_operator_matches_dense_algebra():
    rng = np.random.default_rng(1)
    operator, dense = random_operator(rng)
    u, x, root = rng.normal(size=UNKNOWNS), rng.normal(size=(16, 3)), rng.normal(size=(16, 3, 3))
    tangent = root @ root.transpose(0, 2, 1)
    assert operator.strain(u) == pytest.approx(dense @ u)
    assert operator.force(x) == pytest.approx(np.einsum("pki,pk->i", dense, x))
    stiffness = np.einsum("pki,pkl,plj->ij", dense, tangent, dense)
    assert operator.factorise(tangent).solve(stiffness @ u)[0] == pytest.approx(u)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("elastic", [True, False])
def test_optimum_matches_another_solver(seed, elastic):
    rng = np.random.default_rng(seed)
    operator, dense = random_operator(rng)
    starts = np.append(0, np.cumsum(rng.integers(1, 4, 16)))
    a, b, g = rng.uniform(0.5, 2, (3, starts[-1])) * [[1], [0.02], [1]]
    load, compliance = 20 * rng.normal(size=UNKNOWNS), rng.uniform(1e-3, 1e-2, (16, 2)) * (1 if elastic else 1e-4)
    programme = Programme(operator, load, compliance, starts, a, b, g, a, elastic)
    if not elastic:  # a bound on compression too, or the least m need not exist
        b[starts[:-1]] = 0
    state = cold_start(programme)
    for _ in range(40):
        state = advance(programme, state)
        if state.gap < 1e-7 and state.imbalance < 1e-9:
            break

    cones = np.zeros((len(a), 3, 49))
    for j, i in enumerate(programme.owner):
        cones[j, :, 3 * i : 3 * i + 3] = np.diag([b[j], -1, -1])
    cones[:, 0, -1] = -g
    found = solvers.coneqp(
        matrix(np.diag(np.append(compliance[:, [0, 1, 1]] * (1 if elastic else 1e-4), 0))),
        matrix(np.eye(49)[-1]),
        matrix(cones.reshape(-1, 49)),
        matrix(np.outer(a, [1, 0, 0]).ravel()),
        {"l": 0, "q": [3] * len(a), "s": []},
        matrix(np.column_stack([dense.reshape(48, -1).T, np.zeros(UNKNOWNS)])),
        matrix(load),
        options={"show_progress": False},
    )
    assert state.m == pytest.approx(found["x"][-1], abs=1e-3)


def test_imbalance_is_measured_when_the_equations_are_solved_roughly(monkeypatch):
    rng = np.random.default_rng(0)
    operator, _ = random_operator(rng)
    ones, load = np.ones(16), rng.normal(size=UNKNOWNS)
    programme = Programme(operator, load, np.ones((16, 2)), np.arange(17), ones, 0.1 * ones, ones, ones, elastic=True)
    exact = Cholesky.solve
    monkeypatch.setattr(Cholesky, "solve", lambda *arguments: 0.9 * exact(*arguments))
    state = cold_start(programme)
    for _ in range(4):
        state = advance(programme, state)
        assert state.imbalance >= np.abs(load - operator.force(state.x)).sum() / np.abs(load).sum() > 1e-9
