import math

import ezdxf
import pytest
import shapely

import slipline

SLOPE = [(0, 0), (30, 0), (10, 10), (0, 10)]


def outline(space, points, layer="clay", **more):
    return space.add_lwpolyline(points, format="xyb", close=True, dxfattribs={"layer": layer, **more})


def imported(document, folder, **options):
    document.saveas(folder / "a.dxf")
    return slipline.import_model(folder / "a.dxf", **options)


@pytest.mark.parametrize(("code", "scale", "units"), [(6, 1, "SI"), (4, 1000, "SI"), (2, 1, "US"), (1, 12, "US")])
def test_units_water_and_annotation(tmp_path, code, scale, units):
    document = ezdxf.new(units=code)
    space, points = document.modelspace(), [(x * scale, y * scale) for x, y in SLOPE]
    outline(space, points)
    space.add_hatch().paths.add_polyline_path(points)
    space.add_text("clay")
    space.add_line((0, 5 * scale), (30 * scale, 0), dxfattribs={"layer": "Water Table"})
    found = imported(document, tmp_path)
    assert (found.model.units, found.model.regions[0].polygon) == (units, tuple(SLOPE))
    assert found.model.water.table == ((0, 5), (30, 0))
    assert "left out: 1 TEXT" in found.warnings


def test_mirrored_outlines_and_blocks_land_where_they_are_seen(tmp_path):
    document = ezdxf.new(units=6)
    outline(document.modelspace(), SLOPE, extrusion=(0, 0, -1))
    outline(document.blocks.new("bed"), [(0, 0), (15, 0), (15, 2), (0, 2)], "0")
    document.modelspace().add_blockref("bed", (0, -2), dxfattribs={"layer": "sand", "xscale": -2})
    regions = imported(document, tmp_path).model.regions
    bounds = {region.material: shapely.Polygon(region.polygon).bounds for region in regions}
    assert bounds == {"clay": (-30, 0, 0, 10), "sand": (-30, -2, 0, 0)}


def test_an_arc_shared_by_two_outlines_keeps_its_area(tmp_path):
    document = ezdxf.new(units=6)
    outline(document.modelspace(), [(10, 0, 1), (20, 0, 0)], "peat")
    outline(document.modelspace(), [(0, 0), (0, -9), (30, -9), (30, 0), (20, 0, -1), (10, 0)])
    peat = imported(document, tmp_path).model.regions[0]
    assert shapely.Polygon(peat.polygon).area == pytest.approx(math.pi * 25 / 2, rel=1e-3)


def test_every_fault_is_named_at_once_and_can_be_got_past(tmp_path):
    document = ezdxf.new(units=0)
    space = document.modelspace()
    outline(space, SLOPE)
    space.add_line((0, 0), (5, 5), dxfattribs={"layer": "nails"})
    space.add_hatch(dxfattribs={"layer": "lens"}).paths.add_polyline_path([(1, 1), (4, 1), (4, 3)])
    space.add_3dface([(0, 0, 0), (1, 0, 0), (1, 1, 0)], dxfattribs={"layer": "tin"})
    outline(space, SLOPE, "elevation", extrusion=(0, 1, 0))
    outline(space, [(1, 1), (5, 1), (5, 5)], "overlap")
    layers = ["nails", "lens", "tin", "elevation", "overlap"]
    with pytest.raises(slipline.InputError) as caught:
        imported(document, tmp_path)
    assert [name for name in [*map(repr, layers), "--unit"] if name not in str(caught.value)] == []
    assert list(imported(document, tmp_path, unit="m", skip_layers=layers).model.materials) == ["clay"]


def test_a_layer_name_is_decoded_or_refused(tmp_path):
    document = ezdxf.new("R2000", units=6)
    outline(document.modelspace(), SLOPE, "глина")
    assert list(imported(document, tmp_path).model.materials) == ["глина"]
    document, file = ezdxf.new(units=6), tmp_path / "a.dxf"
    outline(document.modelspace(), SLOPE, "Löss")
    document.saveas(file)
    file.write_bytes(file.read_text(encoding="utf-8").encode("cp1252"))
    with pytest.raises(slipline.InputError, match="encoding"):
        slipline.import_model(file)


@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("utf-8", "  \n")])
def test_a_drawing_saved_again_by_a_text_editor(tmp_path, encoding, end):
    document = ezdxf.new(units=6)
    outline(document.modelspace(), SLOPE, "Löss")
    clean, file = imported(document, tmp_path), tmp_path / "a.dxf"
    file.write_bytes(file.read_text(encoding="utf-8").replace("\n", end).encode(encoding))
    assert slipline.import_model(file) == clean
