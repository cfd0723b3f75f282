"""The stored certificates: each still opens and proves its claim. Never rewrite them to make this pass."""

import csv
import gzip
import importlib
import json
import lzma
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import equibound
from equibound.atlas.stored import statement_of
from equibound.certificates.verification import load

RESULTS = Path(__file__).parents[2] / "results"
with pytest.MonkeyPatch.context() as patch:
    patch.syspath_prepend(RESULTS)
    manifest, regenerate = map(importlib.import_module, ["manifest", "regenerate"])
ENTRIES = {entry["file"]: entry for entry in manifest.entries()}
LARGE = 100_000


def marked(name):
    # The files on sets with few distances are many, and a small one holds several whole proofs.
    largest = 1350 if re.match(r"\w+-distance/\w+/", name) else LARGE
    return pytest.param(name, marks=[pytest.mark.slow] * ((RESULTS / name).stat().st_size > largest))


@pytest.mark.parametrize("name", [marked(name) for name in ENTRIES])
def test_a_stored_certificate_proves_its_claim(name):
    verdict = equibound.verify(RESULTS / name)
    assert (verdict.valid, verdict.claim) == (True, ENTRIES[name]["claim"])
    assert statement_of(verdict.certificate) == json.loads(ENTRIES[name]["statement"])
    assert verdict.sharp or not name.startswith("sharp/")


def test_every_file_is_listed_and_documented():
    files = list(RESULTS.rglob("*.xz"))
    manual = "".join(page.read_text(encoding="utf-8") for page in (RESULTS.parent / "docs").glob("*.md"))
    assert {path.relative_to(RESULTS).as_posix() for path in files} == set(ENTRIES)
    links = re.findall(r"\(\.\./results/(.+?)\)", manual)
    assert [name for name in ENTRIES if not name.startswith(tuple(links))] == []
    assert sum(path.stat().st_size for path in RESULTS.rglob("*")) < 18_600_000  # a wheel of 20 MB holds them


def test_every_file_has_its_hash():
    assert [
        name for name, entry in ENTRIES.items() if manifest.digest(RESULTS / name) != entry["sha256"]
    ] == []


@pytest.mark.parametrize("name", [name for name in ENTRIES if name.startswith("srg/")])
def test_a_graph_certificate_is_about_that_graph(name):
    v, k, lam, mu = map(int, ENTRIES[name]["arguments"].split()[1:5])
    certificate = load(RESULTS / name)
    theta = k * max(certificate.inner_products)
    other = lam - mu - theta
    assert theta * other == mu - k
    assert min(certificate.inner_products) == -(1 + theta) / (v - k - 1)
    assert k + certificate.dim * theta + (v - 1 - certificate.dim) * other == 0
    assert certificate.bound < v


@pytest.mark.parametrize(
    "name", ["qpoly3-count5", "qbip-count5", "drg-count5", "srg-count5", "srg-count6", "srg-count7"]
)
def test_each_open_case_that_a_scan_excludes_has_its_certificate(name):
    claims = "".join(entry["claim"] for file, entry in ENTRIES.items() if file.startswith("schemes/"))
    with open(RESULTS / "scans" / f"{name}.csv", encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    assert {row["finding"] for row in rows} <= {"excluded", "not excluded", "infeasible"}
    for row in (row for row in rows if row["finding"] == "excluded"):
        if array := row.get("krein_array") or row.get("intersection_array"):
            assert array in claims
        elif 2 * int(row["k"]) < int(row["v"]):
            assert "({v}, {k}, {lambda}, {mu})".format_map(row) in claims


def test_each_stored_array_has_its_row_of_credits():
    with open(RESULTS / "scans" / "scheme-credits.csv", encoding="utf-8") as table:
        arrays = {row["certificate"]: row["array"] for row in csv.DictReader(table)}
    assert set(arrays) == {name for name in ENTRIES if re.match("schemes/(?!srg)", name)}
    assert all(array in ENTRIES[name]["claim"] for name, array in arrays.items())
    with gzip.open(RESULTS / "scans" / "drg.csv.gz", "rt", encoding="utf-8") as table:
        excluded = {
            row["intersection_array"] for row in csv.DictReader(table) if row["finding"] == "excluded"
        }
    assert set() < excluded <= set(arrays.values())


def test_regenerating_compares_the_claim(tmp_path):
    entry = ENTRIES["lines/full6-5.json.xz"]
    assert regenerate.regenerate(entry, tmp_path)
    assert not regenerate.regenerate(entry | {"claim": "There are no lines."}, tmp_path)


def test_the_scripts_list_a_file_and_check_it_once_for_each_checker(tmp_path):
    def run(script, *arguments):
        command = [sys.executable, results / script, *arguments]
        finished = subprocess.run(command, capture_output=True, text=True)
        return finished.returncode, finished.stdout + finished.stderr

    def save(bound):
        document = json.loads(lzma.decompress((RESULTS / "sharp/las2-5.json.xz").read_bytes()))
        (results / "a.json").write_text(json.dumps(document | {"bound": bound}))

    results = tmp_path / "results"
    shutil.copytree(RESULTS.parent / "checker", tmp_path / "checker")
    results.mkdir()
    for script in RESULTS.glob("*.py"):
        shutil.copy(script, results)
    (results / "manifest.tsv").write_text("")

    save("277")
    assert run("manifest.py", results / "a.json", "lines --dim 80")[0] == 0
    assert "a.json\tlines --dim 80\tThere are at most 277" in (results / "manifest.tsv").read_text()
    assert run("check.py") == (0, "1/1 a.json: accepted\n")
    assert run("check.py") == (0, "1/1 a.json: accepted before\n")
    with (tmp_path / "checker" / "standalone" / "command.py").open("a") as source:
        source.write("KINDS.clear()\n")
    assert run("check.py")[0] == 1

    save("275")
    assert run("check.py") == (1, "1/1 a.json: FAILED: the file does not have the manifest's SHA-256\n")
    assert run("manifest.py")[0] == 1
    assert "at most 277" in (results / "manifest.tsv").read_text()
