"""`known`: its figures follow from the certificates and the constructions, and never cross."""

import csv
import json
import re
import shlex
import shutil
import subprocess
from fractions import Fraction
from html.parser import HTMLParser

import pytest
from hypothesis import given
from hypothesis import strategies as st

import equibound
from equibound import known
from equibound.atlas.published import published_bounds
from equibound.atlas.stored import FOLDER, StoredBound
from equibound.certificates.verification import load
from equibound.cli import app

SUBJECTS = [
    *({"angle": f"1/{a}"} for a in (2, 3, 4, 5, 7, 9, 11, 13, 17, 25, 27, 33)),
    *({"angle": angle} for angle in ("1/sqrt(5)", "1/sqrt(13)", "1/(1+2*sqrt(2))", "2/7", "9/10")),
    *({"inner_products": d} for d in ("0,±1/2", "0,±1/3", "0,±1/4", "-1/4,1/6", "-1,±1/5", "-1", "0")),
    *({"angle": kind, "euclidean": flat} for kind in ("two-distance", "three-distance") for flat in (0, 1)),
    {},
]


def run(line, capsys):
    status = app.run([*shlex.split(line.removeprefix("equibound ")), "--json"])
    return status, json.loads(capsys.readouterr().out)


def assert_consistent(rows):
    for row in rows:
        uppers = [row.own.bound, *(found.bound for found in published_bounds(row.question))]
        assert row.lower <= min(uppers), row
    for side in ("lower", "upper"):
        figures = [getattr(row, side) for row in rows]
        assert figures == sorted(figures), side


@pytest.mark.parametrize("subject", SUBJECTS, ids=str)
def test_no_lower_bound_passes_an_upper_one(subject):
    assert_consistent(known(**subject, dims="1:130,184:187,846:851,1000,2278,10^4,10^6,10^30").rows)


@pytest.mark.slow
@pytest.mark.parametrize("subject", SUBJECTS, ids=str)
def test_no_lower_bound_passes_an_upper_one_in_the_whole_range(subject):
    assert_consistent(known(**subject, dims="1:3100").rows)


@given(st.fractions(0, 1, max_denominator=40).filter(lambda x: 0 < x < 1), st.integers(1, 10**5))
def test_no_bounds_cross_at_a_random_angle(angle, dim):
    assert_consistent([known(angle, dim)])


@pytest.mark.parametrize(
    ("angle", "dim", "lower", "upper", "kind"),
    [
        ("1/7", 847, 1128, 1128, "stored"),
        ("1/5", 185, 276, 276, "stored"),
        ("1/5", 22, 176, 176, "classical"),
        ("1/sqrt(5)", 3, 6, 6, "classical"),
        (None, 14, 28, 28, "published"),
        (None, 18, 57, 59, "published"),
        (None, 41, 276, 276, "stored"),
        (None, 42, 276, 288, "stored"),
        ("three-distance", 22, 2025, 2025, "stored"),
    ],
)
def test_figures_of_the_literature(angle, dim, lower, upper, kind):
    found = known(angle, dim)
    assert (found.lower, found.upper, found.exact, found.upper_kind) == (lower, upper, lower == upper, kind)


@given(st.integers(23, 400) | st.integers(23, 10**30))
def test_the_cosines_one_third_and_one_fifth_are_settled_in_every_dimension(dim):
    for angle, lines in ("1/3", max(28, 2 * (dim - 1))), ("1/5", max(276, 3 * (dim - 1) // 2)):
        found = known(angle, dim)
        assert (found.lower, found.own.bound, found.exact) == (lines, lines, True)


@given(st.integers(847, 10**4) | st.integers(847, 10**30))
def test_the_cosine_one_seventh_is_settled_past_its_plateau(dim):
    found, lines = known("1/7", dim), 4 * (dim - 1) // 3
    assert (found.lower, found.own.bound, found.exact) == (lines, lines, True)


def test_the_three_sources_stay_apart():
    found = known(dim=18)
    assert (found.own.bound, found.published.bound, found.preprint.bound) == (61, 59, 57)
    assert (found.published.preprint, found.preprint.preprint, found.claim) == (False, True, None)
    assert "Greaves and Syatriadi" in found.to_dict()["upper_source"]
    assert "A preprint" in str(found)
    assert known(dim=41).published is None


@pytest.mark.parametrize(
    ("angle", "dim"), [("1/5", 60), ("1/13", 6168), ("1/3", 100), ("1/27", 15000), (None, 30), (None, 10)]
)
def test_the_printed_commands_check_and_build_the_figures(angle, dim, capsys):
    found = known(angle, dim)
    status, verdict = run(found.check_command, capsys)
    assert (status, verdict["valid"]) == (0, True)
    if isinstance(found.own, StoredBound):
        assert verdict["claim"] == found.own.claim
        assert found.own.checked()
    if dim < 1000:
        assert run(found.build_command, capsys)[1]["points"] == found.lower


@pytest.mark.parametrize(
    "name", ["lines/full6-13", "lines/count8-5-186", "hadamard/24-4", "srg/351-140-73-44"]
)
def test_no_stored_certificate_beats_the_answer(name):
    proof = load(FOLDER / f"{name}.json.xz")
    assert known(inner_products=proof.inner_products, dim=proof.dim).own.bound <= proof.bound


def test_balla_s_bound_is_rounded_down_exactly():
    (found,) = published_bounds(known("1/101", 10**8).question)
    assert found.bound == 10**4 * 101**3 // 2 + 51 * 10**8
    assert known(Fraction(1, 101), 10**8).upper == found.bound


def test_a_csv_table_holds_the_records(tmp_path):
    table = known("1/5", dims="17:24", out=tmp_path / "table.CSV")
    with open(tmp_path / "table.CSV", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    expected = [{k: "" if v is None else str(v) for k, v in row.items()} for row in table.records()]
    assert rows == expected
    assert [row["preprint_upper"] for row in rows[:4]] == ["", "57", "72", "90"]
    assert len(table.plot().axes[0].lines) == 3


def test_the_command_draws_a_table(tmp_path, capsys):
    assert run(f"known --angle 1/7 --dims 40:900:20 --plot {tmp_path / 'plot.svg'}", capsys)[0] == 0
    assert "upper bound" in (tmp_path / "plot.svg").read_text(encoding="utf-8")


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags = []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def rows(self):
        return {found["id"]: found for tag, found in self.tags if tag == "tr" and "id" in found}


def test_a_web_page_marks_exact_values_and_loads_nothing(tmp_path):
    known(dims="17:18", out=tmp_path / "table.html")
    text = (tmp_path / "table.html").read_text(encoding="utf-8")
    page = Page(text)
    assert {name: row["class"] for name, row in page.rows().items()} == {"n17": "exact", "n18": "open"}
    assert [tag for tag, found in page.tags if "src" in found or found.get("rel") == "stylesheet"] == []
    assert known(dim=18).build_command in text
    assert "{{" not in text


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
def test_a_browser_filters_the_page_and_draws_what_is_left(tmp_path):
    path = tmp_path / "table.html"
    known(dims="2:43", out=path)
    typing = "fields.first.value = 19; fields.last.value = 22; form.dispatchEvent(new Event('input'))"
    path.write_text(path.read_text(encoding="utf-8") + f"<script>{typing}</script>", encoding="utf-8")
    options = ["--headless", "--no-sandbox", "--disable-background-networking", f"--user-data-dir={tmp_path}"]
    shown = subprocess.run(["chromium", *options, "--dump-dom", path.as_uri()], capture_output=True).stdout
    page = Page(shown.decode())
    assert [name for name, row in page.rows().items() if "hidden" not in row] == ["n19", "n20", "n21", "n22"]
    assert [tag for tag, _ in page.tags].count("circle") == 2


@pytest.mark.parametrize("subject", [{}, {"angle": "two-distance", "euclidean": True}, SUBJECTS[14]])
def test_a_latex_table_cites_each_source_once(subject, tmp_path):
    table = known(**subject, dims="1:30", out=tmp_path / "table.tex")
    text = (tmp_path / "table.tex").read_text(encoding="utf-8")
    assert re.findall(r"(?m)^(\d+) & \D*(\d+)", text) == [(str(r.dim), str(r.lower)) for r in table.rows]
    items = re.findall(r"\\item .*", text)
    assert len(items) == len(set(items))
    if shutil.which("pdflatex"):
        command = ["pdflatex", "-halt-on-error", "-draftmode", "table.tex"]
        subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True, check=True)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("known --dim 3 --dims 1:4", "not both"),
        ("known --dims 1:4 --out table.xlsx", ".csv, .tex or .html"),
        ("known --dim 3 --plot table.png", "needs several dimensions"),
        ("known --angle 1/5 --euclidean", "belongs to two-distance"),
        ("known four-distance", "not two-distance or three-distance"),
        ("known two-distance --inner-products 0", "exclude each other"),
        ("known --angle 1/5 --inner-products 0", "exclude each other"),
        ("verify --stored ../README.md", "no stored certificate is called"),
    ],
)
def test_bad_input(line, cause, capsys):
    status, fields = run(line, capsys)
    assert status == 2
    assert cause in fields["error"]


def test_a_weaker_system_or_range_points_to_the_stored_theorem():
    matrices = equibound.hadamard(48, 16, method="las1")
    assert (matrices.stored.bound, matrices.to_dict()["stored"]["bound"]) == (241, 241)
    assert "`equibound hadamard --order 48 --weight 16 --best` checks it" in str(matrices)
    plateau = equibound.stable_range("1/5", method="las2", exact=False)
    assert (plateau.last_dim, plateau.stored.last_dim, plateau.stored.bound) == (82, 185, 276)
    assert equibound.hadamard(8, 3).to_dict()["stored"] is None


def test_a_weaker_bound_points_to_the_stored_theorem_and_keeps_its_own_figure():
    result = equibound.lines("1/7", 847, method="las2")
    fields = result.to_dict()
    assert fields["bound"] == result.certificate.bound > fields["stored"]["bound"] == 1128
    assert fields["stored"]["claim"] == known("1/7", 847).own.claim
    assert "`equibound lines --angle 1/7 --dim 847 --best` checks it" in str(result)


@pytest.mark.parametrize(
    ("call", "names_best"),
    [
        (lambda: equibound.lines("1/5", 23, method="las1"), False),
        (lambda: equibound.lines("1/7", 44, method="las1"), True),
        (lambda: equibound.lines("cos(3*pi/7)", 10, method="las1"), True),
        (lambda: equibound.lines(dim=42), True),
        (lambda: equibound.lines(dim=41), False),
    ],
)
def test_best_is_named_only_where_a_gap_is_left(call, names_best):
    result = call()
    assert (result.to_dict()["stored"], "--best`" in str(result)) == (None, names_best)


def test_a_published_bound_stands_beside_a_weaker_one():
    assert "The bound 59 is published by Greaves and Syatriadi" in str(equibound.lines(dim=18))
