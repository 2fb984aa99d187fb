"""slipline among threads, in a notebook, beside other users of its libraries, and where files are locked."""

import errno
import importlib.util
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import meshio
import numba
import numpy as np
import pytest
import threadpoolctl
from cvxopt import cholmod
from scipy import sparse

import slipline
from slipline.fem import jit
from slipline.fem.conic.cholesky import Cholesky
from slipline.fem.threads import one_thread
from slipline.formats.meshes.reading import read_mesh
from slipline.model.errors import InputError
from slipline.model.files.atomic_writing import write_atomically
from slipline.report.files.folder import publish

SLOPE = {
    "materials": {"soil": {"unit_weight": 20, "cohesion": 10, "friction_angle": 20}},
    "regions": [{"material": "soil", "polygon": [[0, 0], [32, 0], [12, 10], [0, 10]]}],
}


def python(script, *arguments, **environment):
    line = [sys.executable, "-c", script, *map(str, arguments)]
    done = subprocess.run(line, capture_output=True, env=os.environ | environment, check=False)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return done


@pytest.mark.slow
def test_analyses_at_once_give_the_answers_that_they_give_alone(cases):
    slope = slipline.Model(**SLOPE)
    weaker = slope.replace({"materials.soil.cohesion": 6})
    jobs = [
        lambda: slipline.strength_reduction(slope, size=3, adapt=False).factor_of_safety,
        lambda: slipline.strength_reduction(weaker, size=2.5, adapt=False).factor_of_safety,
        lambda: slipline.bounds(slope, gap=0.1).lower,
        lambda: slipline.seepage(cases.load("seep_layers_series")).discharge,
        lambda: slipline.limit_equilibrium(slope, methods=["bishop"]).results[0].factor_of_safety,
        lambda: slipline.limit_equilibrium(weaker, methods=["bishop"]).results[0].factor_of_safety,
    ]
    with ThreadPoolExecutor(len(jobs)) as pool:
        together = list(pool.map(lambda job: job(), jobs))
    assert together == pytest.approx([job() for job in jobs], rel=1e-9, abs=0)


def test_the_limit_on_blas_holds_for_each_of_two_threads_and_is_then_lifted():
    def counts():
        return [pool["num_threads"] for pool in threadpoolctl.threadpool_info() if pool["user_api"] == "blas"]

    entered, first_left = threading.Event(), threading.Event()

    def second():
        with one_thread():
            entered.set()
            first_left.wait()
            return counts()

    original = threadpoolctl.threadpool_info()
    with ThreadPoolExecutor(1) as pool:
        with one_thread():
            later = pool.submit(second)
            overlapped = entered.wait(0.1)
        first_left.set()
        assert set(later.result()) <= {1}
    assert not overlapped
    assert threadpoolctl.threadpool_info() == original


def test_meshing_from_a_thread_leaves_the_process_as_it_was():
    script = """
import locale, os, subprocess, sys, threading
from slipline.meshing.session import gmsh_model

def state():
    child = "import os; print(ascii([os.getenv('PATH'), os.getenv('PYTHONPATH')]))"
    return locale.setlocale(locale.LC_ALL), subprocess.check_output([sys.executable, "-c", child])

def borrow():
    with gmsh_model({}):
        print("borrowed")

before = state()
(thread := threading.Thread(target=borrow)).start()
thread.join()
assert state() == before
reader, writer = os.pipe()
os.close(reader)
try:
    os.write(writer, b"x")
except OSError:
    print("alive")
"""
    done = python(script)
    assert (done.stdout.split(), done.stderr) == ([b"borrowed", b"alive"], b"")


def test_the_command_runs_off_the_main_thread():
    script = (
        "import signal, threading, slipline.cli; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "(thread := threading.Thread(target=slipline.cli.main)).start(); thread.join()"
    )
    assert slipline.__version__.encode() in python(script, "--version").stdout


def test_a_callers_cholmod_options_neither_count_nor_change(monkeypatch):
    monkeypatch.setitem(cholmod.options, "supernodal", 0)  # LDL', which passes an indefinite matrix
    factors = Cholesky(sparse.csc_array(np.tril(np.ones((2, 2), np.float32))))
    with pytest.raises(ArithmeticError):
        factors.factorise(np.array([1.0, 2.0, 1.0]))
    factors.factorise(np.array([2.0, 1.0, 2.0]))
    assert factors.solve(np.array([4.0, 5.0]))[0] == pytest.approx([1, 2])
    assert cholmod.options == {"supernodal": 0}


@pytest.fixture
def square(tmp_path):
    points, ones = [[0.0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]], [np.ones(2, int)]
    tags = {"gmsh:physical": ones, "gmsh:geometrical": ones}
    mesh = meshio.Mesh(points, [("triangle", [[0, 1, 2], [0, 2, 3]])], cell_data=tags)
    meshio.write(tmp_path / "a.msh", mesh, file_format="gmsh22", binary=False)
    return tmp_path / "a.msh"


def test_a_mesh_cut_short_is_refused_where_meshios_warning_goes_to_a_notebook(square, monkeypatch):
    monkeypatch.setattr("rich.console.Console.print", lambda *_, **__: None)
    square.write_bytes(square.read_bytes().partition(b"$EndElements")[0])
    with pytest.raises(ValueError, match="cut short"):
        read_mesh(square)


def test_meshes_read_at_once_leave_the_streams_alone(square):
    streams = sys.stdout, sys.stderr
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(read_mesh, [square] * 40))
    assert (sys.stdout, sys.stderr) == streams


def test_a_notebook_gets_a_table_and_a_figure_and_nothing_printed(capfd):
    from matplotlib.figure import Figure

    result = slipline.strength_reduction(slipline.Model(**SLOPE), size=4, adapt=False)
    assert f"{result.factor_of_safety:.2f}"[:3] in result._repr_html_()
    assert result.plot(Figure().add_subplot()).has_data()
    assert tuple(capfd.readouterr()) == ("", "")


@pytest.mark.parametrize("writable", [["given"], ["__pycache__", "user"], ["user"], []])
def test_a_kernel_is_kept_in_the_first_place_that_can_be_written(writable, tmp_path, monkeypatch):
    for name in {"given", "__pycache__", "user"} - set(writable):
        (tmp_path / name).touch()  # a file in the folder's place stops even an administrator
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "given"))
    monkeypatch.setattr(jit.AppDirs, "user_cache_dir", str(tmp_path / "user"))
    (tmp_path / "doubling.py").write_bytes(b"def double(x):\n    return 2 * x\n")
    spec = importlib.util.spec_from_file_location("doubling", tmp_path / "doubling.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    assert jit.kernel(module.double)(2.0) == 4
    assert [file.relative_to(tmp_path).parts[0] for file in tmp_path.rglob("*.nbi")] == writable[:1]
    assert str(tmp_path / "given") == numba.config.CACHE_DIR


def hold_open(monkeypatch, method, name, times):
    """Make a method of Path fail so many times as it does on Windows while another program has the file open."""
    real, refusals = getattr(Path, method), iter(range(times))

    def locked(*paths, **options):
        if paths[-1].name == name and next(refusals, None) is not None:
            error = PermissionError(errno.EACCES, "Access is denied")
            error.winerror = 32
            raise error
        return real(*paths, **options)

    monkeypatch.setattr(Path, method, locked)
    monkeypatch.setattr("slipline.model.files.atomic_writing._PAUSES", (0, 0, 0))


def test_a_file_that_is_held_for_a_moment_is_replaced(tmp_path, monkeypatch):
    hold_open(monkeypatch, "replace", "a.csv", 2)
    write_atomically(tmp_path / "a.csv", b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"new"]


def test_a_table_left_open_is_named_and_the_next_run_works(tmp_path, monkeypatch):
    publish(tmp_path, {"a.csv": b"old", "b.csv": b"old"})
    hold_open(monkeypatch, "unlink", "a.csv", 4)
    with pytest.raises(InputError, match=r"a\.csv.*open in another program"):
        publish(tmp_path, {"a.csv": b"new"})
    publish(tmp_path, {"a.csv": b"new"})
    assert [file.read_bytes() for file in tmp_path.glob("*.csv")] == [b"new"]
