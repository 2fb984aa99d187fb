import numpy as np
import pytest

from slipline.meshing.generate import fault_in, generate
from slipline.meshing.layout import lay_out
from slipline.meshing.linings import with_linings


def test_a_lining_is_thin_and_even_and_keeps_the_mesh_whole(cases):
    section = cases.load("srf_griffiths_lane_4").section
    mesh = generate(lay_out(section), 2.0)
    edges = mesh.edges_along(np.array([[0.0, 10], [40, 10]]), 1e-6)
    lined = with_linings(mesh, edges, mesh.material == 0)
    assert fault_in(lined, section) is None
    assert np.bincount(lined.parent, lined.areas) == pytest.approx(mesh.areas)
    heights = np.unique(np.round(lined.corners[lined.lining & (lined.material == 0), :, 1] - 10, 9))
    assert heights == pytest.approx([0, 0.15], abs=0.08)


def test_a_seam_that_is_one_triangle_thick_is_lined_on_both_sides(cases):
    section = cases.load("srf_griffiths_lane_4").section
    lines = [np.array([[0.0, y], [40, y]]) for y in (5.0, 5.4)]
    mesh = generate(lay_out(section, lines), 2.0)
    x, y = mesh.corners.mean(axis=1).T
    seam = (x < 40) & (y > 5) & (y < 5.4)
    lined = with_linings(mesh, np.concatenate([mesh.edges_along(line, 1e-6) for line in lines]), seam)
    assert fault_in(lined, section) is None
    assert np.bincount(lined.parent, lined.areas) == pytest.approx(mesh.areas)
    x, y = lined.corners.mean(axis=1).T
    for low, high in ((5.0, 5.02), (5.38, 5.4)):
        assert lined.areas[lined.lining & (y > low) & (y < high)].sum() == pytest.approx(40 * 0.02, rel=0.1)
