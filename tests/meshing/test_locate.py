import pickle

import numpy as np
import pytest
import shapely

from slipline.meshing.cutting import cut_open
from slipline.meshing.generate import generate
from slipline.meshing.layout import lay_out
from slipline.meshing.locate import Locator
from slipline.meshing.mesh import Mesh
from slipline.model.model import Model

NOTCHED = np.array([[0, 0], [30, 0], [30, 10], [15.1, 10], [15, 2], [14.9, 10], [10, 10], [0, 3]])


@pytest.fixture(scope="module", params=[0, 5e6])
def meshed(request):
    model = Model(materials={"soil": {}}, regions=[{"material": "soil", "polygon": NOTCHED + request.param}])
    return model.section, Locator(generate(lay_out(model.section), 0.7))


def rebuilt(locator, x, y):
    triangle, weights = locator.find(x, y)
    assert weights.min() > -1e-5
    return np.einsum("...c,...cd->...d", weights, locator.mesh.corners[triangle])


def test_points_inside_and_on_the_boundary_are_in_their_triangles(meshed):
    section, locator = meshed
    points = np.random.default_rng(0).uniform(section.lower_left, section.upper_right, (40_000, 2))
    rim = shapely.get_coordinates(shapely.segmentize(section.outline, 0.05))
    points = np.vstack([points[shapely.contains_xy(section.outline, points)], rim, locator.mesh.points])
    assert np.abs(rebuilt(locator, *points.T) - points).max() < 1e-7


def test_point_outside_is_taken_at_the_nearest_point(meshed):
    section, locator = meshed
    points = np.array([[20, 10.001], [-50, -50], [15.02, 9.99]]) + section.lower_left
    nearest = shapely.get_coordinates(shapely.shortest_line(section.outline, shapely.points(points)))[::2]
    assert np.abs(rebuilt(locator, *points.T) - nearest).max() < 1e-7


@pytest.mark.parametrize("shape", [(), (0,), (2, 3)])
def test_any_shape_is_kept_after_pickling(meshed, shape):
    section, locator = meshed
    triangle, weights = pickle.loads(pickle.dumps(locator)).find(*(np.full(shape, c + 1) for c in section.lower_left))
    assert (triangle.shape, weights.shape) == (shape, (*shape, 3))


def test_a_point_a_hair_from_a_slit_is_found_on_its_own_side():
    model = Model(materials={"soil": {}}, regions=[{"material": "soil", "polygon": [[0, 0], [20, 0], [20, 9], [0, 9]]}])
    slit = np.array([[8.0, 9.0], [8.0, 3.0]])
    whole = generate(lay_out(model.section, [slit]), 1.0)
    triangles = cut_open(whole, whole.edges_along(slit, 1e-6))
    points = np.empty((triangles.max() + 1, 2))
    points[triangles] = whole.corners
    side = np.tile([-1, 1], 40)
    found = Locator(Mesh(points, triangles, whole.material)).find(8 + 1e-8 * side, np.linspace(3.5, 8.9, 80))[0]
    assert np.array_equal(np.sign(whole.corners[found, :, 0].mean(axis=1) - 8), side)
