"""Studies on a Dask cluster of real processes on loopback, some of which are killed."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import slipline

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.slow

MODEL = Path(__file__).parent / "stored" / "slope.toml"
SAMPLES = 1500
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def wait_for(condition, seconds=120):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.02)


class Cluster:
    """`dask scheduler`, and each `dask worker` in an empty folder of its own."""

    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self, *arguments):
        home = self.folder / f"process-{len(self.processes)}"
        home.mkdir()
        with (home / "log").open("wb") as log:
            command = [sys.executable, "-m", *map(str, arguments)]
            self.processes.append(subprocess.Popen(command, cwd=home, stdout=log, stderr=log))
        return self.processes[-1]

    def start_scheduler(self):
        card = self.folder / "scheduler.json"
        self.scheduler = self.start("dask", "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", card)
        wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
        self.address = json.loads(card.read_text())["address"]

    def add_workers(self, count):
        options = ("--no-nanny", "--nthreads", 1, "--local-directory", ".")
        with distributed.Client(self.address, set_as_default=False) as client:
            before = len(client.nthreads())
            workers = [self.start("dask", "worker", self.address, *LOOPBACK, *options) for _ in range(count)]
            wait_for(lambda: len(client.nthreads()) == before + count)
        return workers


@pytest.fixture
def cluster(tmp_path):
    started = Cluster(tmp_path)
    try:
        started.start_scheduler()
        yield started
    finally:
        for process in started.processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def alone():
    return slipline.reliability(slipline.load(MODEL), samples=SAMPLES, workers=1)


def once_under_way(action):
    """A progress callback that acts when the first hundred samples are in."""
    return lambda line: line.startswith("100 of") and action()


def test_a_killed_worker_loses_nothing(cluster, alone):
    victim, _ = cluster.add_workers(2)
    model, progress = slipline.load(MODEL), once_under_way(victim.kill)
    found = slipline.reliability(model, samples=SAMPLES, scheduler=cluster.address, progress=progress)
    assert victim.poll() is not None
    assert np.array_equal(found.factors, alone.factors)
    assert found.to_dict() == alone.to_dict()


def test_a_killed_driver_loses_nothing(cluster, alone, tmp_path):
    cluster.add_workers(1)
    kept, told = tmp_path / "kept", []
    options = ("--samples", SAMPLES, "--scheduler", cluster.address, "--checkpoint", kept)
    driver = cluster.start("slipline", "reliability", MODEL, *options)
    wait_for(lambda: driver.poll() is not None or (kept.exists() and kept.read_bytes().count(b"\n") > 2))
    driver.kill()
    driver.wait()
    finished = 50 * (kept.read_bytes().count(b"\n") - 1)
    assert 0 < finished < SAMPLES
    where = {"scheduler": cluster.address, "checkpoint": kept, "progress": told.append}
    found = slipline.reliability(slipline.load(MODEL), samples=SAMPLES, **where)
    assert f"({finished:,} from the checkpoint)" in next(line for line in told if "polylines" not in line)
    assert np.array_equal(found.factors, alone.factors)


def test_a_lost_scheduler_is_no_answer_and_the_study_resumes_without_it(cluster, alone, tmp_path):
    cluster.add_workers(1)
    model, study = slipline.load(MODEL), {"samples": SAMPLES, "checkpoint": tmp_path / "kept"}
    with pytest.raises(slipline.NoAnswerError, match="lost"):
        slipline.reliability(model, scheduler=cluster.address, progress=once_under_way(cluster.scheduler.kill), **study)
    assert np.array_equal(slipline.reliability(model, workers=2, **study).factors, alone.factors)


def test_workers_need_none_of_the_models_files(cluster, tmp_path):
    cluster.add_workers(1)
    folder = tmp_path / "driver"
    folder.mkdir()
    (folder / "table.csv").write_text("x,y\n0,6\n32,0\n")
    (folder / "slope.toml").write_text(MODEL.read_text() + '[water]\ntable = "table.csv"\n')
    model = slipline.load(folder / "slope.toml")
    shutil.rmtree(folder)
    vary = {"materials.soil.friction_angle": [20, 95]}
    there, here = (slipline.sweep(model, vary, method="fem", scheduler=at) for at in (cluster.address, None))
    assert there.rows == here.rows
    assert [row.factor_of_safety is None for row in there.rows] == [False, True]


def impatient(address):
    command = [sys.executable, "-m", "slipline", "reliability", MODEL, "--scheduler", address]
    environment = os.environ | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "3s"}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    return done.stderr


def test_a_cluster_with_no_worker_is_named(cluster):
    assert "dask worker" in impatient(cluster.address)


def test_an_address_with_no_scheduler_is_named():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        assert "dask scheduler" in impatient(f"tcp://127.0.0.1:{held.getsockname()[1]}")
