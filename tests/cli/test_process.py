"""What shows only in a real process: imports, encodings, terminals and signals."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

LEVEE = Path(__file__).parents[2] / "examples" / "levee.toml"
SLIPLINE = [sys.executable, "-m", "slipline"]


def call(*arguments, **environment):
    return subprocess.run([*map(str, arguments)], capture_output=True, env=os.environ | environment, check=False)


def test_help_loads_no_heavy_library():
    done = call(*SLIPLINE, "srf", "--help", PYTHONPROFILEIMPORTTIME="1")
    loaded = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "shapely", "gmsh", "rich"}


def test_blas_is_held_to_one_thread():
    script = (
        "import atexit, os, threadpoolctl, slipline.cli; os.environ.pop('OPENBLAS_NUM_THREADS', None);"
        "blas = lambda: threadpoolctl.ThreadpoolController().select(user_api='blas').info();"
        "atexit.register(lambda: print([pool['num_threads'] for pool in blas()]));"
        "slipline.cli.main()"
    )
    done = call(sys.executable, "-c", script, "check", LEVEE)
    assert done.returncode == 0
    assert set(json.loads(done.stdout.splitlines()[-1])) <= {1}


def test_a_terminal_without_utf8_gets_plain_letters():
    changes = "--set", 'title="B\\u00f6schung \\u03c6"', "--set", "materials.core.unit_weight=2000"
    done = call(*SLIPLINE, "check", LEVEE, *changes, PYTHONIOENCODING="ascii")
    assert done.stdout.startswith(b"Boschung phi")
    assert b"kg/m3" in done.stderr


def test_without_gmshs_libraries_the_cure_is_given_and_slices_still_work(cases, tmp_path):
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: cannot open shared object file')")
    done = call(*SLIPLINE, "run", cases.path("srf_griffiths_lane_1"), "--json", PYTHONPATH=str(tmp_path))
    result = json.loads(done.stdout)
    assert (done.returncode, result["srf"]) == (3, None)
    assert (b"sudo apt-get install libglu1-mesa" if sys.platform == "linux" else b"reinstall gmsh") in done.stderr
    assert result["lem"]["factor_of_safety"] == pytest.approx(1.378, rel=0.01)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("moment", [b"Starting", b"eepage"])
def test_a_terminal_shows_progress_and_ctrl_c_ends_it_cleanly(moment):
    screen, terminal = os.openpty()
    # A test runner may have been started with the signal ignored, and its children would inherit that.
    script = "import signal, slipline.cli; signal.signal(2, signal.default_int_handler); slipline.cli.main()"
    arguments = [sys.executable, "-c", script, "run", str(LEVEE), "--json"]
    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    ) as job:
        os.close(terminal)
        shown = read_until(screen, moment)
        job.send_signal(signal.SIGINT)
        shown += read_until(screen, b"until the end")
        assert (job.wait(), job.stdout.read()) == (130, b"")
    os.close(screen)
    assert moment in shown
    assert shown.rstrip().endswith(b"Interrupted.")
    assert b"Traceback" not in shown
    assert shown.rfind(b"\x1b[?25h") > shown.rfind(b"\x1b[?25l"), "the cursor is shown again"


def read_until(screen, words):
    shown = b""
    try:
        while words not in shown and (more := os.read(screen, 4096)):
            shown += more
    except OSError:  # Linux's way of saying that the other end has closed
        pass
    return shown
