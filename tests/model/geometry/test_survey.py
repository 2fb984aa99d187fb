import numpy as np
import pytest
import shapely

import slipline
from slipline import InputError, Model
from slipline.model.geometry import columns

SOIL = {"unit_weight": 20, "cohesion": 10, "friction_angle": 25, "permeability": 1e-6}
SOIL |= {"youngs_modulus": 1e5, "poissons_ratio": 0.3}
CORNERS = np.array([[0, 20], [40, 20], [60, 10], [100, 10]], dtype=float)


def surveyed(count=5001, scatter=0.03, seed=0):
    x = np.linspace(0, 100, count)
    return np.column_stack([x, np.interp(x, *CORNERS.T) + np.random.default_rng(seed).normal(0, scatter, count)])


def layered(*tops, **keys):
    layers = [{"material": "soil", "top": np.asarray(top).tolist()} for top in tops]
    return Model(materials={"soil": SOIL}, layers=layers, base=0, **keys)


def miss(model):
    return shapely.hausdorff_distance(shapely.LineString(model.section.ground), shapely.LineString(CORNERS))


@pytest.mark.parametrize("seed", range(4))
def test_a_noisy_survey_gives_back_the_slope_with_a_note(seed):
    model = layered(surveyed(seed=seed))
    assert len(model.section.ground) <= 8
    assert miss(model) < 0.1
    assert "5,001 closely spaced points were smoothed" in model.warnings[0]


def test_a_line_of_ordinary_density_keeps_every_point():
    assert np.array_equal(layered(surveyed(250)).section.ground, surveyed(250))


def test_regions_that_share_a_surveyed_boundary_still_fit():
    line = (surveyed() - [0, 5]).tolist()
    polygons = [[*line, [100, 0], [0, 0]], [*line[::-1], *surveyed(seed=1).tolist()]]
    model = Model(materials={"soil": SOIL}, regions=[{"material": "soil", "polygon": each} for each in polygons])
    assert sorted(zone.polygon.area for zone in model.section.zones) == pytest.approx([500, 1000], rel=2e-3)
    assert len(model.section.boundary) < 20


def test_a_layer_drawn_through_the_wrinkles_leaves_no_specks():
    assert len(layered(surveyed(), [[0, 15], [50, 15], [60, 10], [100, 10]]).section.zones) == 2


def test_a_thin_seam_between_dense_curves_keeps_its_thickness():
    x = np.linspace(0, 100, 1000)
    floor = np.column_stack([x, 5 + 2 * np.sin(x / 15)])
    seam = min(zone.polygon.area for zone in layered(CORNERS, np.add(floor, [0, 0.05]), floor).section.zones)
    assert seam == pytest.approx(5, rel=0.02)


def test_the_factor_is_that_of_the_smooth_slope_under_a_load_and_water():
    def factor(ground, load):
        table = np.column_stack([ground[:, 0], np.minimum(ground[:, 1], 14)]).tolist()
        model = layered(ground, water={"table": table}, loads=[{"along": load, "pressure": 20}])
        assert model.replace({"title": "again"}).warnings == model.warnings
        return slipline.limit_equilibrium(model, methods=["bishop"]).factor_of_safety

    smooth = factor(np.insert(CORNERS, 2, [52, 14], axis=0), [[30, 20], [38, 20]])
    assert factor(surveyed(), surveyed()[1500:1901].tolist()) == pytest.approx(smooth, rel=3e-3)


def test_a_head_drawn_on_the_survey_acts_on_the_smoothed_ground():
    def discharge(ground):
        lines = [{"along": ground[ground[:, 0] <= 40].tolist(), "head": 21}]
        lines.append({"along": ground[ground[:, 0] >= 60].tolist(), "head": 20.5})
        return slipline.seepage(layered(ground, seepage={"boundaries": lines})).discharge

    assert discharge(surveyed()) == pytest.approx(discharge(CORNERS), rel=5e-3)


def test_a_load_well_off_the_survey_is_still_refused():
    with pytest.raises(InputError, match="off the ground"):
        layered(surveyed(), loads=[{"along": [[30, 20.5], [38, 20.5]], "pressure": 20}])


def test_bisecting_many_layers_agrees_with_going_through_them(monkeypatch):
    zones = layered(*(CORNERS * [1, 1 - i / 20] for i in range(20))).section.zones
    table = columns.Columns([(zone.polygon, i, 15.0 + i) for i, zone in enumerate(zones)])
    x, y = np.random.default_rng(0).uniform([0, -2], [100, 22], (500, 2)).T
    bisected = np.array([table.material_at(x, y), *table.above(x, y)])
    monkeypatch.setattr(columns, "_FEW_LINES", 100)
    assert bisected == pytest.approx(np.array([table.material_at(x, y), *table.above(x, y)]))


def test_too_many_layers_are_refused():
    with pytest.raises(InputError, match="501 layers; the limit is 500"):
        layered(*(CORNERS - [0, 0.01 * i] for i in range(501)))


@pytest.mark.parametrize("analysis", [slipline.strength_reduction, slipline.deformation])
def test_a_size_that_would_exhaust_memory_is_refused(analysis):
    with pytest.raises(InputError, match="limit of 200,000 elements"):
        analysis(layered(CORNERS), size=0.1)
