"""Tasks in local processes, and the checkpoint that outlives them."""

import json
import os
import shutil
import time
from pathlib import Path

import pytest

import slipline
from slipline.studies.parallel.tasks import Parallelism, run_tasks

STORED = Path(__file__).parent / "stored"
COHESION = "materials.soil.cohesion"


def squares(indices):
    return [[i * i, None, f"row {i}"] for i in indices]


def run(task, count, identity="a study", batch=3, **where):
    return list(run_tasks(task, count, identity=identity, running=Parallelism(**where), warnings=[], batch=batch))


EXPECTED = list(enumerate(squares(range(20))))


def test_rows_come_in_order_from_other_processes():
    def task(indices):
        time.sleep(0.2 * (indices[0] == 0))
        return [[i, os.getpid()] for i in indices]

    rows = run(task, 20, workers=2)
    assert [(i, row[0]) for i, row in rows] == [(i, i) for i in range(20)]
    assert os.getpid() not in {row[1] for _, row in rows}


def test_the_work_of_a_process_that_dies_is_done_again(tmp_path):
    def task(indices):
        if 7 in indices and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(9)
        return [[i * i, None, f"row {i}"] for i in indices]

    assert run(task, 20, workers=2) == EXPECTED
    assert (tmp_path / "died").exists()


def test_work_that_kills_every_process_is_no_answer():
    with pytest.raises(slipline.NoAnswerError, match="died"):
        run(lambda _: os._exit(9), 20, workers=2)


@pytest.fixture
def interrupted(tmp_path):
    """A checkpoint of the first nine rows."""

    def task(indices):
        if indices[0] >= 9:
            raise KeyboardInterrupt
        return squares(indices)

    with pytest.raises(KeyboardInterrupt):
        run(task, 20, workers=1, checkpoint=tmp_path / "kept")
    return tmp_path / "kept"


@pytest.mark.parametrize(("lost_bytes", "kept"), [(0, 9), (1, 6), (25, 6)])
def test_a_study_resumes_after_its_last_whole_batch(interrupted, lost_bytes, kept):
    content, solved = interrupted.read_bytes(), []
    interrupted.write_bytes(content[: len(content) - lost_bytes])
    assert run(lambda some: solved.extend(some) or squares(some), 20, workers=1, checkpoint=interrupted) == EXPECTED
    assert solved == list(range(kept, 20))
    assert run(None, 20, checkpoint=interrupted) == EXPECTED


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b'"identity": "', b'"identity": "0', "another study"),
        (b'"format": 2', b'"format": 3', "upgrade"),
        (b"[16, ", b"[61, ", "damaged at line 3"),
        (b'{"kind"', b"[materials.fill]\n", "not a checkpoint"),
    ],
)
def test_a_file_that_is_not_this_studys_is_refused_and_left_alone(interrupted, old, new, cause):
    interrupted.write_bytes(content := interrupted.read_bytes().replace(old, new))
    with pytest.raises(slipline.InputError, match=cause):
        run(squares, 20, checkpoint=interrupted)
    assert interrupted.read_bytes() == content


@pytest.mark.parametrize(
    ("where", "name"),
    [({"workers": 0}, "workers"), ({"workers": 2, "scheduler": "tcp://127.0.0.1:1"}, "or scheduler")],
)
def test_wrong_places_to_run_are_named(where, name):
    with pytest.raises(slipline.InputError, match=name):
        Parallelism(**where)


def test_a_checkpoint_in_no_folder_is_named(tmp_path):
    with pytest.raises(slipline.InputError, match="cannot be written"):
        run(squares, 5, checkpoint=tmp_path / "absent" / "kept")


def stored_model():
    return slipline.load(STORED / "slope.toml")


def sampled(model, checkpoint, **options):
    return slipline.reliability(model, **{"samples": 60, "seed": 1, "workers": 1, **options}, checkpoint=checkpoint)


@pytest.mark.slow
def test_format_1_resumes_whatever_release_wrote_it(tmp_path):
    """The stored files hold the first 50 of 60 samples, and 2 of 3 cases."""
    told = []
    for name in ("reliability", "sweep"):
        text = (STORED / f"format-1-{name}.checkpoint").read_text()
        (tmp_path / name).write_text(text.replace('"version": "0.1.0"', '"version": "0.0.9"'))
    resumed = sampled(stored_model(), tmp_path / "reliability", progress=told.append)
    assert "50 from the checkpoint" in told[-1]
    assert any("begun by slipline 0.0.9" in note for note in resumed.warnings)
    fresh = sampled(stored_model(), None)
    assert resumed.values[COHESION] == pytest.approx(fresh.values[COHESION])
    assert resumed.factors == pytest.approx(fresh.factors, rel=2e-3)

    options = {"method": "bishop", "workers": 1, "checkpoint": tmp_path / "sweep", "progress": told.append}
    rows = slipline.sweep(stored_model(), {COHESION: [20, 40, 60]}, **options).rows
    assert "3 of 3 done (2 from the checkpoint)" in told
    first = json.loads((tmp_path / "sweep").read_text().splitlines()[1])[1][0][0]
    assert [row.factor_of_safety for row in rows] == pytest.approx([first, 2 * first, 3 * first], rel=2e-3)
    # Rows of format 2 have joined the file, so it says so; and it resumes again.
    assert json.loads((tmp_path / "sweep").read_text().splitlines()[0])["format"] == 2
    assert slipline.sweep(stored_model(), {COHESION: [20, 40, 60]}, **options).rows == rows


@pytest.mark.parametrize(
    ("change", "options"),
    [
        ({COHESION: 41}, {}),
        ({"seismic.kh": 0.01}, {}),
        ({}, {"seed": 2}),
        ({}, {"samples": 61}),
        ({}, {"method": "janbu"}),
        ({}, {"slices": 30}),
        ({}, {"search": "circular"}),
    ],
)
def test_a_changed_study_does_not_resume(tmp_path, change, options):
    kept = shutil.copy(STORED / "format-1-reliability.checkpoint", tmp_path)
    with pytest.raises(slipline.InputError, match="another study"):
        sampled(stored_model().replace(change), kept, **options)


def test_format_1_is_left_as_it_is_until_a_row_is_added(tmp_path):
    def stop(_):
        raise KeyboardInterrupt

    kept = Path(shutil.copy(STORED / "format-1-sweep.checkpoint", tmp_path))
    with pytest.raises(KeyboardInterrupt):
        slipline.sweep(
            stored_model(), {COHESION: [20, 40, 60]}, method="bishop", workers=1, checkpoint=kept, progress=stop
        )
    assert kept.read_bytes() == (STORED / kept.name).read_bytes()
