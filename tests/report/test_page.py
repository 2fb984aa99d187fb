"""The HTML page, read as a parser reads it and opened in a real browser."""

import base64
import dataclasses
import http.server
import io
import json
import os
import shutil
import subprocess
import threading
import tomllib
from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace

import pytest
from matplotlib.image import imread

import slipline
from slipline.report.page import page, summary_table
from slipline.report.saved import capture

EXAMPLES = Path(__file__).parents[2] / "examples"
AWKWARD = '</title></pre><b id="user">A & B</b> {{ 7 * 7 }} $5 to $6 &amp; "[red]"'
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH to open the page in")


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.pieces = [], []
        self.feed(html)
        self.text = " ".join(" ".join(self.pieces).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.pieces.append(data)


def browse(file, folder):
    """The page as the browser built it, its console's lines, and the addresses that the page asked for."""
    log = folder / "network.json"
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
    flags += ["--disable-component-update", "--disable-sync", f"--user-data-dir={folder / 'profile'}"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
    flags += ["--enable-logging=stderr", f"--log-net-log={log}", "--dump-dom"]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    done = subprocess.run(
        [CHROMIUM, *flags, file.as_uri()], capture_output=True, encoding="utf-8", timeout=120, check=True
    )
    events = [event.get("params", {}) for event in json.loads(log.read_text(encoding="utf-8"))["events"]]
    # The browser's own requests have no page for an initiator.
    asked = [
        event["url"]
        for event in events
        if "url" in event and event.get("initiator", "not an origin") != "not an origin"
    ]
    return Parsed(done.stdout), [line for line in done.stderr.splitlines() if ":CONSOLE" in line], asked


@pytest.fixture(scope="module")
def awkward():
    """Slices on a slope in which every name is markup."""
    model = slipline.Model(
        title=AWKWARD,
        required_factor=1.5,
        materials={AWKWARD: {"unit_weight": 20, "cohesion": 10, "friction_angle": 20}},
        regions=[{"material": AWKWARD, "polygon": [[0, 0], [32, 0], [12, 10], [0, 10]]}],
        surfaces=[{"name": AWKWARD, "circle": {"center": [28, 24], "radius": 23.9}}],
    )
    return slipline.limit_equilibrium(model, slices=20)


@needs_chromium
@pytest.mark.parametrize("figures", ["png", "svg"])
def test_the_page_opens_with_no_error_and_no_request(awkward, tmp_path, figures):
    shown, console, asked = browse(awkward.save(tmp_path / "out", figures=figures), tmp_path)
    assert (console, asked) == ([], [])
    assert f"F = {awkward.factor_of_safety:.3f}" in shown.text
    assert shown.pieces.count(AWKWARD) >= 20
    assert not [tag for tag, attrs in shown.tags if tag == "script" or attrs.get("id") == "user"]
    assert {attrs["src"][:14] for tag, attrs in shown.tags if tag == "img"} == {f"data:image/{figures}"}


@needs_chromium
def test_the_browser_would_tell_of_an_error_or_a_request(tmp_path):
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), http.server.BaseHTTPRequestHandler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}/figure.png"
        (tmp_path / "faulty.html").write_text(f'<img src="{address}"><script>missing()</script>')
        try:
            _, console, asked = browse(tmp_path / "faulty.html", tmp_path)
        finally:
            server.shutdown()
    assert address in asked
    assert any("missing" in line for line in console)


def test_the_users_text_stays_text(awkward):
    saved = capture(awkward)
    saved = dataclasses.replace(saved, values={**saved.values, "warnings": [f"odd: {AWKWARD}"]})
    for html in (page(saved, [], "png"), summary_table(saved)):
        shown = Parsed(html)
        assert {AWKWARD, f"odd: {AWKWARD}"} <= {piece.strip() for piece in shown.pieces}
        assert not [attrs for _, attrs in shown.tags if attrs.get("id") == "user"]


def test_the_page_holds_what_repeats_the_run(awkward):
    shown = Parsed(page(capture(awkward), [], "png"))
    (toml,) = [piece for piece in shown.pieces if "[[regions]]" in piece]
    assert slipline.Model(**tomllib.loads(toml)) == awkward.model
    assert f"slipline {slipline.__version__} Analysis lem methods bishop, spencer slices 20" in shown.text


def test_the_answer_and_every_warning_come_first(awkward):
    saved = capture(awkward)
    first, *others = saved.values["results"]
    values = {**saved.values, "results": [{**first, "warnings": ["a lesser doubt"]}, *others], "warnings": ["a doubt"]}
    text = Parsed(page(dataclasses.replace(saved, values=values), [], "png")).text
    order = ["FAIL against", "Bishop, ", "a doubt", "results.0: a lesser doubt", "Unit weight", "Slice table"]
    assert sorted(order, key=text.index) == order


def test_an_omission_is_told_and_never_passes(cases):
    result = slipline.RunResult(omissions=(slipline.Omission("srf", "piles: no", True),))
    result = dataclasses.replace(result, model=cases.load("srf_griffiths_lane_1"))
    text = Parsed(page(capture(result), [], "png")).text
    assert "INCOMPLETE" in text
    assert "Finite elements refused piles: no" in text


@pytest.mark.parametrize(
    ("bar", "words"),
    [
        ({}, "900 lbf/ft; bond 50 lbf/ft per ft"),
        ({"spacing": 5}, "900 lbf; bond 50 lbf per ft of length; spacing 5 ft"),
    ],
)
def test_inputs_carry_their_units(cases, bar, words):
    bar = {"along": [[4, 2], [16, 2]], "tensile_capacity": 900, "bond": 50, **bar}
    model = cases.load("srf_griffiths_lane_1", {"units": "US", "reinforcement": [bar]})
    text = Parsed(page(capture(model), [], "png")).text
    for expected in (words, "Unit weight (pcf)", "Cohesion (psf)", "62.4 pcf"):
        assert expected in text


def test_a_figure_of_the_slope_after_the_earthquake_stands_under_that_heading(awkward):
    result = slipline.RunResult(lem=awkward, after_earthquake=slipline.RunResult(lem=awkward), model=awkward.model)
    parts = {"Weakened": "after_earthquake", "Whole": "", "Sliced": "lem.results.0"}
    images = [(SimpleNamespace(part=part, title=title, caption=""), b"") for title, part in parts.items()]
    text = Parsed(page(capture(result), images, "png")).text
    order = ["Whole.", "Unit weight", "Sliced.", "After the earthquake: Methods of slices", "Weakened."]
    assert sorted(order, key=text.rindex) == order


def test_results_without_a_model_have_pages():
    record = slipline.read_record(EXAMPLES / "synthetic_motion.csv")
    block = slipline.newmark(record, 0.05)
    suite = slipline.newmark_suite([record], [0.01 * (i + 1) for i in range(10)])
    estimate = slipline.estimate_displacement(0.05, record=record)
    expected = [f"{block.displacement_m:.4g} m", f"{suite.displacements_m[0, -1]:.4g}", "Median (m)"]
    for result, words in zip((block, suite, estimate), expected, strict=True):
        assert words in Parsed(page(capture(result), [], "png")).text
        assert words in Parsed(result._repr_html_()).text


@pytest.mark.slow
@needs_chromium
def test_the_levees_page_is_whole_and_small(tmp_path):
    result = slipline.run(slipline.load(EXAMPLES / "levee.toml", {"required_factor": 1.25}))
    assert result.to_dict()["required"]["verdict"] == "pass"
    file = result.save(tmp_path / "out")
    shown, console, asked = browse(file, tmp_path)
    assert (console, asked) == ([], [])
    assert file.stat().st_size < 5e6
    for words in ("PASS against", f"{result.srf.factor_of_safety:.3f} ±", "≤ F ≤", "they agree", *result.warnings):
        assert words in shown.text
    images = [base64.b64decode(attrs["src"].partition(",")[2]) for tag, attrs in shown.tags if tag == "img"]
    assert len(images) == len(list(file.parent.rglob("*.png"))) > 4
    assert all(imread(io.BytesIO(image)).std() > 0 for image in images)


def test_notes_stand_apart_after_the_warnings(cases):
    result = slipline.limit_equilibrium(cases.load("fredlund_krahn_1"), methods=["bishop"])
    findings = (slipline.Finding("no-part", "It is usual", "note"), slipline.Finding("uplift", "It is grave"))
    text = Parsed(page(capture(dataclasses.replace(result, warnings=findings)), [], "png")).text
    assert "Warnings It is grave Notes It is usual" in text
    text = Parsed(page(capture(dataclasses.replace(result, warnings=findings[:1])), [], "png")).text
    assert "There are no warnings. Notes It is usual" in text
