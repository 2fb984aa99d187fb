"""A mesh of the user's own: each format gives the same section, and each fault is refused with its place."""

import pickle

import meshio
import numpy as np
import pytest
import shapely

from slipline.model.errors import InputError
from slipline.model.model import Model
from slipline.model.model_file.reading import load

MATERIALS = {"fill": {}, "clay": {}}
FILL, CLAY = [[0, 2], [4, 2], [2, 4], [0, 4]], [[0, 0], [6, 0], [4, 2], [0, 2]]
REGIONS = [{"material": "fill", "polygon": FILL}, {"material": "clay", "polygon": CLAY}]
POINTS = np.array([[0, 0], [3, 0], [6, 0], [0, 2], [2, 2], [4, 2], [0, 4], [2, 4]], dtype=float)
TRIANGLES = np.array([[3, 4, 6], [4, 7, 6], [4, 5, 7], [0, 1, 3], [1, 4, 3], [1, 2, 4], [2, 5, 4]])
NUMBERS = np.array([1, 1, 1, 2, 2, 2, 2])


def model_of(file, **more):
    return Model(**{"materials": MATERIALS, "mesh": {"file": file}} | more)


def assert_the_section(model, shift=0.0):
    assert len(model.section.zones) == 2
    for zone in model.section.zones:
        expected = shapely.Polygon(np.add([FILL, CLAY][zone.material], shift))
        assert shapely.hausdorff_distance(zone.polygon, expected) < 1e-6


def written(folder, points=POINTS, triangles=TRIANGLES, numbers=NUMBERS, names=("fill", "clay"), kind="triangle"):
    mesh = meshio.Mesh(
        np.pad(points, ((0, 0), (0, 3 - points.shape[1]))),
        [(kind, triangles)],
        cell_data={"gmsh:physical": [numbers], "gmsh:geometrical": [numbers]},
        field_data={name: np.array([i + 1, 2]) for i, name in enumerate(names)},
    )
    meshio.write(folder / "section.msh", mesh, file_format="gmsh22", binary=True)
    return folder / "section.msh"


def from_gmsh(file, **options):
    """The section as gmsh itself saves it, with a named boundary and a group that is no material."""
    import gmsh

    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        draw = gmsh.model.geo
        points = [draw.addPoint(x, y, 0, 0.8) for x, y in [*CLAY, *FILL[2:]]]
        pairs = [(0, 1), (1, 2), (2, 3), (3, 0), (2, 4), (4, 5), (5, 3)]
        a, b, c, d, e, f, g = (draw.addLine(points[i], points[j]) for i, j in pairs)
        clay, fill = (draw.addPlaneSurface([draw.addCurveLoop(loop)]) for loop in ([a, b, c, d], [c, -g, -f, -e]))
        draw.synchronize()
        gmsh.model.addPhysicalGroup(1, [a], 1, "base")
        for tag, (name, surfaces) in enumerate({"all": [clay, fill], "clay": [clay], "fill": [fill]}.items(), 1):
            gmsh.model.addPhysicalGroup(2, surfaces, tag, name)
        for key, value in options.items():
            gmsh.option.setNumber(f"Mesh.{key}", value)
        gmsh.model.mesh.generate(2)
        gmsh.write(str(file))
    finally:
        gmsh.finalize()
    return file


@pytest.mark.parametrize(
    "cells", [{}, {"ElementOrder": 2}, {"RecombineAll": 1}, {"RecombineAll": 1, "ElementOrder": 2}]
)
@pytest.mark.parametrize(
    ("name", "options"),
    [*(("a.msh", {"MshFileVersion": v, "Binary": b}) for v in (2.2, 4.1) for b in (0, 1)), ("a.inp", {})],
)
def test_what_gmsh_saves(tmp_path, capfd, name, options, cells):
    model = model_of(from_gmsh(tmp_path / name, **options, **cells))
    assert_the_section(model)
    assert len(model.section.boundary) <= 7  # the nodes along straight stretches are gone
    assert capfd.readouterr() == ("", "")
    assert not model.warnings


@pytest.mark.parametrize("suffix", ["vtu", "vtk", "xdmf", "med", "mesh"])
def test_numbered_materials(tmp_path, suffix):
    if suffix in ("xdmf", "med"):
        pytest.importorskip("h5py")
    meshio.write_points_cells(tmp_path / f"a.{suffix}", POINTS, [("triangle", TRIANGLES)], cell_data={"id": [NUMBERS]})
    assert_the_section(model_of(tmp_path / f"a.{suffix}", materials={"1": {}, "2": {}}))


def test_families_of_a_med_file(tmp_path):
    pytest.importorskip("h5py")
    mesh = meshio.Mesh(POINTS, [("triangle", TRIANGLES)], cell_data={"cell_tags": [-NUMBERS]})
    mesh.cell_tags = {-1: ["all", "fill"], -2: ["all", "clay"]}
    mesh.write(tmp_path / "a.med")
    assert_the_section(model_of(tmp_path / "a.med"))


def test_sets_that_meshio_wrote_to_vtu(tmp_path):
    sets = {"fill": [np.arange(3)], "clay": [np.arange(3, 7)]}
    meshio.Mesh(POINTS, [("triangle", TRIANGLES)], cell_sets=sets).write(tmp_path / "a.vtu")
    assert_the_section(model_of(tmp_path / "a.vtu"))


def test_plane_strain_elements_and_sections_of_abaqus(tmp_path):
    nodes = "".join(f"{10 * i + 10}, {x}, {y}\n" for i, (x, y) in enumerate(POINTS))
    text = f"""*Heading\n*Node\n{nodes}** a comment
*Element, type=CPE4R\n1, 10, 20, 50, 40\n2, 20, 30,\n60, 50
*Element, type=CPE3, elset=FILL\n3, 50, 60, 80
*Element, type=CPE4P, elset=FILL\n4, 40, 50, 80, 70
*Elset, elset=Set-1, generate\n1, 2, 1
*Solid Section, elset=Set-1, material=Clay\n,
"""
    (file := tmp_path / "a.inp").write_text(text)
    assert_the_section(model_of(file))
    file.write_text(text + "*Instance, name=a, part=a\n5., 0., 0.\n")
    with pytest.raises(InputError, match="INSTANCE is not read"):
        model_of(file)


@pytest.mark.parametrize("shift", [0.0, 5e6])
def test_loose_triangles_in_any_order_with_a_stray_node(tmp_path, shift):
    rng = np.random.default_rng(1)
    points = POINTS[rng.permuted(TRIANGLES, axis=1)].reshape(-1, 2) + rng.normal(0, 1e-8, (21, 2)) + shift
    model = model_of(written(tmp_path, np.vstack([points, [[99, 99]]]), np.arange(21).reshape(-1, 3)))
    assert_the_section(model, shift)
    assert len(model.mesh.triangulation.points) == len(POINTS)


def test_the_x_z_plane(tmp_path):
    model = model_of(written(tmp_path, np.insert(POINTS, 1, 7.0, axis=1)))
    assert_the_section(model)
    assert "z is taken as the elevation" in model.warnings[0]


def moved(index, to):
    points = POINTS.copy()
    points[index] = to
    return points


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"points": np.column_stack([POINTS, POINTS[:, 0]])}, "neither the x-y nor the x-z plane"),
        ({"points": moved(1, [3, 3])}, "overlap at"),
        ({"points": moved(6, [1, 2])}, r"element at \(1, 2\) has no area"),
        ({"points": moved(6, [np.nan, 2])}, "not numbers"),
        ({"triangles": np.array([[3, 5, 6], [5, 7, 6], *TRIANGLES[3:]]), "numbers": NUMBERS[1:]}, "hanging node"),
        ({"triangles": TRIANGLES[[0, 5]], "numbers": NUMBERS[[0, 5]]}, r"edge to edge at \(2, 2\)"),
        ({"triangles": TRIANGLES[[*range(7), 0]], "numbers": np.append(NUMBERS, 2)}, "both 'fill' and 'clay'"),
        ({"names": ("fil", "clay")}, r"'fil' \(the nearest is 'fill'\)"),
        ({"triangles": TRIANGLES[:, :2], "kind": "line"}, "no triangles"),
        ({"triangles": TRIANGLES[:, [0, 1, 2, 2]], "kind": "tetra"}, "tetra cells"),
    ],
)
def test_a_faulty_mesh_is_refused(tmp_path, change, words):
    with pytest.raises(InputError, match=f"mesh.file: .*{words}"):
        model_of(written(tmp_path, **change))


@pytest.mark.parametrize("name", ["a.msh", "a.vtu", "a.inp", "a.vtk", "a.xdmf", "a.txt"])
@pytest.mark.parametrize("content", [None, b"", b"no mesh\n", bytes(range(256))])
def test_what_is_no_mesh_is_refused_quietly(tmp_path, capfd, name, content):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"mesh.file: .*{name}"):
        model_of(tmp_path / name)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("name", "version"), [("a.msh", 2.2), ("a.msh", 4.1)])
def test_a_file_that_is_cut_short(tmp_path, name, version):
    whole = from_gmsh(tmp_path / name, MshFileVersion=version).read_bytes()
    for end in np.linspace(20, len(whole) - 16, 25).astype(int):
        (tmp_path / name).write_bytes(whole[:end])
        with pytest.raises(InputError, match=r"mesh\.file"):
            model_of(tmp_path / name)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_gmsh_file_that_an_editor_saved(tmp_path, encoding):
    file = from_gmsh(tmp_path / "a.msh")
    file.write_text(file.read_text(), encoding=encoding, newline="\r\n")
    assert_the_section(model_of(file))


def test_regions_must_agree_with_the_mesh(tmp_path):
    model = model_of(written(tmp_path), regions=REGIONS)
    with pytest.raises(InputError, match=r"at \(.*\) the mesh has 'fill' and \[\[regions\]\] have 'clay'"):
        model.replace({"regions.0.material": "clay"})
    with pytest.raises(InputError, match=r"the mesh has no ground and \[\[regions\]\] have 'fill'"):
        model.replace({"regions.0.polygon.3": [0, 4.1]})
    with pytest.raises(InputError, match="mesh: size has no meaning"):
        model.replace({"mesh.size": 1})


def test_the_model_outlives_its_file(tmp_path):
    file = written(tmp_path)
    (tmp_path / "a.toml").write_text('[materials.fill]\n[materials.clay]\n[mesh]\nfile = "section.msh"\n')
    model = load(tmp_path / "a.toml")
    assert model == model_of(file)
    assert model != model_of(written(tmp_path, moved(1, [2, 0])))
    file.unlink()
    copy = pickle.loads(pickle.dumps(model))
    assert copy == model
    assert_the_section(copy.replace({"materials.fill.cohesion": 3}))
