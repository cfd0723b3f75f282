"""Bounds of the form max(p, ⌊s·n + c⌋) in every dimension: the search, the check and the stored theorems."""

import json
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import floor, inf
from types import SimpleNamespace

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from spoiled_certificates import changed

import equibound
from equibound.atlas.stored import FOLDER
from equibound.certificates.parametric.intervals import Interval
from equibound.certificates.parametric.plateau import PlateauStatement
from equibound.certificates.verification import load
from equibound.cli.app import run
from equibound.codes.alphabet import Alphabet
from equibound.codes.orbits import enumerate_orbits
from equibound.exact.arrays import ExactArray
from equibound.exact.formulas import VARIABLE
from equibound.exact.laurent import Laurent
from equibound.families.parametric import plateau
from equibound.families.parametric.question import parse_statement
from equibound.families.parametric.sparse import attempts
from equibound.families.parametric.sparse.axes import congruent, vanishing_axes
from equibound.families.parametric.sparse.codes import mixtures

LEMMENS_SEIDEL = "max(276, floor(3(n - 1)/2))"
BALLA = "max(1128, floor(4(n - 1)/3))"
STORED = FOLDER / "families" / "every-dimension-5.json.xz"
STORED_SEVENTH = FOLDER / "families" / "every-dimension-7.json.xz"


def family(angle, at_most, where, **options):
    return equibound.family(angle=angle, dim="n", at_most=at_most, where=where, jobs=1, threads=1, **options)


@pytest.fixture(scope="module")
def third(tmp_path_factory):
    path = tmp_path_factory.mktemp("proofs") / "proof.json"
    family("1/3", "max(28, 2(n - 1))", "n >= 7").certificate.save(path)
    return path


def test_every_dimension_at_one_third(third):
    verdict = equibound.verify(third)
    assert verdict.valid
    assert verdict.claim == (
        "There are at most max(28, 2*(n - 1)) equiangular lines with angle arccos(1/3) in dimension n, "
        "for every integer n ≥ 7."
    )
    assert "real dimension" in verdict.latex()


@pytest.mark.slow
def test_the_lemmens_seidel_conjecture(tmp_path, capsys):
    question = ["--angle", "1/5", "--dim", "n", "--at-most", LEMMENS_SEIDEL, "--where", "n >= 23"]
    assert run(["family", *question, "--json", "--certificate", str(path := tmp_path / "proof.json")]) == 0
    assert json.loads(capsys.readouterr().out)["pieces"] == [
        {"range": "M ≥ 277", "method": "count8 at degree 2 with few blocks"}
    ]
    assert equibound.verify(path) == equibound.verify(STORED)


@pytest.mark.parametrize(
    ("angle", "at_most", "where"),
    [
        ("1/3", "max(28, 2n - 2)", "10 <= n <= 1000"),
        ("1/3", "max(28, 2n - 2)", "n = 20"),
        ("1/3", "max(40, 5n/2)", "n >= 1"),
        ("1/5", "max(276, 7n/2)", "n >= 1"),
    ],
)
def test_other_ranges_and_slopes_are_proven(angle, at_most, where):
    assert equibound.verify(family(angle, at_most, where)).valid


def test_other_inner_products_take_the_general_search():
    assert equibound.verify(equibound.family("-1, 0", "n", "max(8, 2n)", "n >= 1", jobs=1)).valid


def test_far_out_the_limit_is_the_proof():
    (piece,) = family("1/3", "max(1, 2n - 2)", "n >= 1000000").certificate.pieces
    squares = (square for pin in piece.pins for block in pin.blocks for square in block.squares)
    assert {square.weight for square in squares} == {(1, 0), (0, Fraction(1, 1999999))}


def test_a_single_size_needs_one_square_for_each_part_of_a_block():
    (piece,) = family("1/3", "max(28, 2n - 2)", "n = 20").certificate.pieces
    squares = (square for pin in piece.pins for block in pin.blocks for square in block.squares)
    assert {square.weight for square in squares} == {(1, 0)}


@pytest.mark.slow
def test_ballas_conjecture_at_one_seventh():
    assert family("1/7", BALLA, "n >= 47").claim == load(STORED_SEVENTH).claim


def test_nine_points_are_left_out_where_memory_is_short(monkeypatch):
    monkeypatch.setattr(attempts, "available_memory", lambda: 4 * 2**30)
    tried = family("1/9", "max(3160, 5(n - 1)/4)", "n >= 79").obstacle.tried
    assert tried[-1] == "count8 at degree 2"


@pytest.mark.slow
def test_the_limit_at_one_seventh_proves_a_far_ray():
    assert family("1/7", BALLA, "n >= 10^9", method="count9").certified


@pytest.mark.parametrize(
    ("angle", "at_most", "dim", "size"),
    [
        ("1/5", "max(275, floor(3(n - 1)/2))", 23, 276),
        ("1/5", "max(276, 3(n - 1)/2 - 1)", 186, 277),
        ("1/7", "max(1128, 4(n - 1)/3 - 1)", 848, 1129),
    ],
)
def test_a_bound_lowered_by_one_is_refused(angle, at_most, dim, size):
    result = family(angle, at_most, "n >= 23")
    assert (result.certified, result.failed_at) == (False, dim)
    assert f"{size} points is known, which is more than {size - 1}." in str(result)


@pytest.mark.parametrize("at_most", ["max(27, 2n - 2)", "max(28, 2n - 3)"])
def test_a_bound_lowered_by_one_finds_no_proof_even_unwarned(at_most, monkeypatch):
    monkeypatch.setattr(plateau, "best_code", lambda *_: SimpleNamespace(points=1))
    assert str(family("1/3", at_most, "n >= 7", method="count6")).startswith("No proof was found at n = ")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda d: d["pieces"].pop(), "no piece covers M ≥ 277"),
        (lambda d: d.update(plateau="275"), "no piece covers M = 276"),
        pytest.param(lambda d: d.update(constant="-5/2"), "is not excluded", marks=pytest.mark.slow),
        pytest.param(lambda d: d.update(constant="-2"), "is not excluded", marks=pytest.mark.slow),
        pytest.param(lambda d: d["pieces"][0]["pins"].pop(0), "is not excluded", marks=pytest.mark.slow),
    ],
)
def test_the_stored_theorem_is_rejected_once_spoiled(change, reason, tmp_path):
    load(STORED).save(path := tmp_path / "proof.json")
    assert reason in equibound.verify(changed(path, change)).reason


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda d: d["pieces"].pop(), "no piece covers M ≥ 1129"),
        # With this constant, disjoint cliques of four lines would exceed the bound by one.
        (lambda d: d.update(constant="-5/3"), "is not excluded"),
    ],
)
def test_the_theorem_at_one_seventh_is_rejected_once_spoiled(change, reason, tmp_path):
    load(STORED_SEVENTH).save(path := tmp_path / "proof.json")
    assert reason in equibound.verify(changed(path, change)).reason


def test_a_halved_search_resumes_and_needs_each_of_its_pieces(monkeypatch, tmp_path):
    tried, attempt = [], attempts.attempt

    def halving(statement, interval, halvings, options):
        tried.append(interval)
        if len(tried) == 3:
            raise KeyboardInterrupt
        return attempt(statement, interval, halvings, options) if halvings else None

    monkeypatch.setattr(attempts, "attempt", halving)
    with pytest.raises(KeyboardInterrupt):
        family("1/3", "max(29, 2n - 2)", "n >= 7")
    family("1/3", "max(29, 2n - 2)", "n >= 7").certificate.save(path := tmp_path / "proof.json")
    assert [tried.count(interval) for interval in tried] == [1, 1, 2, 2]
    assert equibound.verify(path).valid
    for index, gap in enumerate(["30 ≤ M ≤ 59", "M ≥ 61"]):
        assert equibound.verify(changed(path, lambda d, i=index: d["pieces"].pop(i))).reason.endswith(gap)


@pytest.mark.parametrize(
    "change", [{"bound": 2 * VARIABLE - 7}, {"dim": 2 * VARIABLE}, {"slope": Fraction(3)}]
)
def test_the_claim_cannot_part_from_what_the_pieces_prove(third, change):
    proof = equibound.verify(third).certificate
    assert (
        "not those of a line"
        in equibound.verify(replace(proof, statement=replace(proof.statement, **change))).reason
    )


def test_a_shape_of_three_boxes_is_rejected(third):
    def raised(document):
        document["pieces"][0]["pins"][0]["blocks"][0]["shape"] = ["3"]

    assert "more than two boxes" in equibound.verify(changed(third, raised)).reason


fractions = st.builds(Fraction, st.integers(-40, 40), st.integers(1, 7))


@given(
    st.integers(1, 60), fractions.filter(lambda s: s > 0), fractions, st.integers(1, 30), st.integers(0, 30)
)
def test_each_dimension_is_covered_by_the_size_above_its_bound(height, slope, constant, first, more):
    dims = Interval(Fraction(first), Fraction(first + more))
    sizes = PlateauStatement.of([Fraction(0)], height, slope, constant, dims).by_size
    for dim in range(first, first + more + 1):
        size = max(height, floor(slope * dim + constant)) + 1
        assert size in sizes.range
        assert sizes.size(size) == size
        assert sizes.dim(size) >= dim


@pytest.mark.parametrize(
    "at_most",
    [
        LEMMENS_SEIDEL,
        "max{⌊3(n-1)/2⌋, 276}",
        r"\max\{276, \frac{3(n-1)}{2}\}",
        "Max(276, 1.5n - 1.5)",
        sympy.Max(276, sympy.floor(3 * (sympy.Symbol("n") - 1) / 2)),
    ],
)
def test_spellings_of_a_maximum(at_most):
    expected = [Fraction(-1, 5), Fraction(1, 5)], 276, Fraction(3, 2), Fraction(-3, 2)
    statement = PlateauStatement.of(*expected, Interval(Fraction(23), inf, False, True))
    assert parse_statement("±1/5", "n", at_most, "n >= 23", counting=False) == statement


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"at_most": "max(28)"}, "a number and a rising linear formula"),
        ({"at_most": "max(28, n, 2n)"}, "a number and a rising linear formula"),
        ({"at_most": "max(28, n^2)"}, "a number and a rising linear formula"),
        ({"at_most": "max(28, 100 - n)"}, "a number and a rising linear formula"),
        ({"at_most": "max(28, n/(n + 1))"}, "a number and a rising linear formula"),
        ({"at_most": "max(0, 2n)"}, "the number in max"),
        ({"dim": "2n"}, "give the dimension as n"),
        ({"where": "odd n >= 7"}, "give the dimension as n"),
        ({"angle": "1/n"}, "fixed inner products"),
        ({"angle": "1"}, "below 1"),
        ({"where": "n <= 7"}, "at least 1"),
        ({"degree": 4}, "only up to degree 2"),
    ],
)
def test_bad_input(change, message):
    question = {"angle": "1/3", "dim": "n", "at_most": "max(28, 2n)", "where": "n >= 7"} | change
    with pytest.raises(equibound.InputError, match=message):
        equibound.family(**question, jobs=1)


def test_the_series_counts_the_subsets_of_disjoint_triangles():
    lines, copies = Alphabet((Fraction(-1, 5), Fraction(1, 5)), True), 4
    orbits = enumerate_orbits(lines, 5, 5)
    _, triangles = mixtures(lines, orbits, 5, Fraction(3, 2), 5)
    labels = 2 - np.kron(np.eye(copies, dtype=np.uint8), np.ones((3, 3), np.uint8))
    np.fill_diagonal(labels, 3)
    subsets = (subset for size in range(1, 6) for subset in combinations(range(3 * copies), size))
    found = Counter(lines.search.canonical(labels[np.ix_(s, s)].tobytes(), 0) for s in subsets)
    epsilon = Fraction(1, 3 * copies)
    counts = (Laurent(triangles.counts)(epsilon) * epsilon**-5).tolist()
    assert counts[1:] == [found[pattern] for pattern in orbits.patterns[1:]]
    assert triangles.dim(epsilon) == np.linalg.matrix_rank(np.array([0, -0.2, 0.2, 1])[labels])


@given(st.lists(st.integers(0, 5), min_size=1, max_size=4), st.integers(0, 99))
def test_the_axes_recover_the_powers_of_a_disguised_diagonal_matrix(powers, seed):
    size, length = len(powers), 5
    mixing = np.random.default_rng(seed).integers(-3, 4, (2, size, size))
    mixing[0] = np.triu(mixing[0], 1) + np.eye(size, dtype=np.int64)
    diagonal = np.array([np.diag(np.array(powers) == k) for k in range(6)], np.int64)
    matrix = congruent(Laurent(ExactArray.of(diagonal)), Laurent(ExactArray.of(mixing)))
    axes, found = vanishing_axes(matrix.coefficients[:length])
    assert sorted(found) == sorted(powers)
    terms = congruent(matrix, axes).coefficients.nonzero()
    assert not any(terms[:power, i, i].any() for i, power in enumerate(found))
