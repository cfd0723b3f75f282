"""Every operation of every rung agrees with exact arithmetic, on every instruction set that this processor
has."""

from fractions import Fraction
from functools import cache, partial

import numpy as np
import pytest
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st
from small_programs import program

from equibound import InputError
from equibound.exact.arrays import ExactArray
from equibound.sdp import _arithmetic
from equibound.sdp._arithmetic import Route
from equibound.sdp.entries import Entries
from equibound.sdp.layout import Layout, instruction_set_for
from equibound.sdp.longs import LongBackend, exact_longs, rounded_longs
from equibound.sdp.words import WordBackend

INSTRUCTION_SETS = _arithmetic.instruction_sets()
SIZES, DIAGONAL, VARIABLES = (1, 2, 5, 18), 3, 37
RUNGS = [(bits, name) for bits in (53, 106, 159, 320) for name in INSTRUCTION_SETS] + [(1600, None)]
LOST_BITS = 10
LOST_IN_THREE_LIMBS = 19


def random_numbers(seed, *shape):
    """Sevenths, so that every word is in use."""
    return np.random.default_rng(seed).integers(-99, 100, shape).astype(object) * Fraction(1, 7)


@cache
def data(grading=0):
    """The program, and its F_i by block. Some vanish in a block, and row k is scaled by 2^-(k·grading)."""
    generator, stacks = np.random.default_rng(1), []
    for size in SIZES:
        stack = random_numbers(size, VARIABLES + 1, size, size)
        stack = (
            stack * (generator.random(stack.shape) < 0.4) * (generator.random((VARIABLES + 1, 1, 1)) < 0.95)
        )
        scales = grades(size, -grading)
        stacks.append((stack + stack.swapaxes(1, 2)) * scales * scales[:, None])
    diagonal = random_numbers(0, VARIABLES + 1, DIAGONAL)
    parts = stacks + [diagonal[:, k, None, None] for k in range(DIAGONAL)]
    return program(random_numbers(2, VARIABLES), *stacks, diagonal), parts


def grades(size, bits):
    return np.array([Fraction(2) ** (bits * k) for k in range(size)])


def matrix(seed, shape=lambda block: block):
    return [shape(random_numbers(seed, size, size)) for size in (*SIZES, *[1] * DIAGONAL)]


def symmetric(block):
    return block + block.T


def times(*factors):
    result = None
    for factor in factors:
        exact = fmpq_mat(*factor.shape, [fmpq(*Fraction(x).as_integer_ratio()) for x in factor.ravel()])
        result = exact if result is None else result * exact
    return np.array([Fraction(int(x.p), int(x.q)) for x in result.entries()]).reshape(result.nrows(), -1)


def backend_of(pattern, bits, route=Route.CHEAPER):
    return LongBackend(pattern, bits) if bits > 159 else WordBackend(pattern, bits // 53, route)


def exact(array):
    return ExactArray.from_words(array) if array.dtype == float else exact_longs(array)


class Rung:
    def __init__(self, bits, instructions, threads=1, grading=0, route=Route.CHEAPER):
        pattern = Entries(data(grading)[0], threads, instructions)
        self.bits, self.instructions, self.layout = bits, instructions, pattern.layout
        self.backend = backend_of(pattern, bits, route)

    def flat(self, blocks):
        flat = np.zeros(self.layout.length, object)
        for index, block in enumerate(blocks):
            flat[self.layout.places(index)] = block
        return flat

    def load(self, numbers):
        numbers = ExactArray.of(self.flat(numbers) if isinstance(numbers, list) else numbers)
        return rounded_longs(numbers, 0, self.bits) if self.bits > 159 else numbers.to_words(self.bits // 53)

    def exact(self, array):
        return np.array(exact(array).tolist())

    def agrees(self, array, expected):
        self.close(self.exact(array), self.flat(expected) if isinstance(expected, list) else expected)

    def close(self, found, expected, lost=LOST_BITS):
        assert np.abs(found - expected).max() <= np.abs(expected).max() / 2 ** (self.bits - lost)

    def lost_in_schur(self, route=Route.CHEAPER):
        return LOST_IN_THREE_LIMBS if self.bits == 159 and route != Route.SPARSE else LOST_BITS


@pytest.fixture(params=RUNGS, ids=lambda rung: f"{rung[0]}-{rung[1] or 'widest'}")
def rung(request):
    return Rung(*request.param)


def test_sums_and_dot_products(rung):
    a, b = random_numbers(3, 1003), random_numbers(4, 1003)
    rung.agrees(rung.backend.add(rung.load(a), rung.load(b), 0.3), a + b * Fraction(0.3))
    rung.agrees(rung.backend.absolute(rung.backend.shifted(rung.load(a), -70)), abs(a) / 2**70)
    rung.close(np.array([rung.backend.dot(rung.load(a), rung.load(a + b))]), np.array([a @ (a + b)]))


def test_the_leading_word_survives_cancellation(rung):
    a, small = random_numbers(3, 50), Fraction(1, 2 ** (rung.bits - 30))
    difference = rung.backend.add(rung.load(a + small), rung.load(a), -1)
    assert rung.backend.to_floats(difference) == pytest.approx(float(small), rel=1e-6, abs=0)


def test_products(rung):
    h, u, s = matrix(5, np.triu), matrix(4, np.triu), matrix(6, symmetric)
    pairs, loaded = list(zip(h, s, strict=True)), (rung.load(h), rung.load(s))
    rung.agrees(rung.backend.product(loaded[0], rung.load(u)), list(map(times, h, u)))
    rung.agrees(rung.backend.congruence(*loaded), [times(a, b, a.T) for a, b in pairs])
    rung.agrees(rung.backend.congruence(*loaded, transposed=True), [times(a.T, b, a) for a, b in pairs])


def test_products_keep_their_digits_where_the_columns_are_graded(rung):
    h, s = matrix(5, np.triu), matrix(6, symmetric)
    scales = [grades(len(block), 20) for block in h]
    graded = rung.load([a * d for a, d in zip(h, scales, strict=True)])
    found = rung.backend.congruence(
        graded, rung.load([b / d / d[:, None] for b, d in zip(s, scales, strict=True)])
    )
    rung.agrees(found, [times(a, b, a.T) for a, b in zip(h, s, strict=True)])
    weights = rung.flat([1 / d / d[:, None] for d in scales])
    found = rung.exact(rung.backend.congruence(graded, rung.load(s), transposed=True)) * weights
    rung.close(found, rung.flat([times(a.T, b, a) for a, b in zip(h, s, strict=True)]))


@given(st.lists(st.tuples(*[st.integers(-9, 9), st.integers(-3, 3), st.integers(-400, 400)] * 2), min_size=1))
def test_long_sums_of_any_signs_and_sizes(terms):
    """A number is a digit plus a few units in its last place, so that carries run through all limbs."""
    rung = Rung(256, None)
    a, b = (
        np.array([(term[k] + Fraction(term[k + 1], 2**250)) * Fraction(2) ** term[k + 2] for term in terms])
        for k in (0, 3)
    )
    assert list(rung.exact(rung.load(a))) == list(a)
    assert abs(rung.backend.dot(rung.load(a), rung.load(b)) - a @ b) <= abs(a) @ abs(b) / 2**250
    assert rung.backend.largest(rung.load(a)) == pytest.approx(max(abs(a)), rel=1e-15, abs=0)
    for factor in (-1, 0.3):
        error = rung.exact(rung.backend.add(rung.load(a), rung.load(b), factor)) - (a + b * Fraction(factor))
        assert all(abs(error) <= (abs(a) + abs(b)) / 2**254)


def test_cholesky(rung):
    factors = matrix(7, lambda block: np.triu(block) + 40 * np.eye(len(block), dtype=int))
    squares = [times(u.T, u) for u in factors]
    rung.agrees(rung.backend.cholesky(rung.load(squares)), factors)
    squares[3][-1, -1] -= factors[3][-1, -1] ** 2 * (1 + Fraction(1, 2 ** (rung.bits - LOST_BITS)))
    assert rung.backend.cholesky(rung.load(squares)) is None


def test_the_constraint_map_and_its_adjoint(rung):
    parts, x, s = data()[1], random_numbers(8, VARIABLES), matrix(9, symmetric)
    rung.agrees(rung.backend.constant, [stack[0] for stack in parts])
    rung.agrees(rung.backend.combine(rung.load(x)), combination())
    rung.agrees(rung.backend.inner(rung.load(s)), adjoint())


@cache
def combination():
    return [np.tensordot(random_numbers(8, VARIABLES), stack[1:], 1) for stack in data()[1]]


@cache
def adjoint():
    return sum(np.tensordot(stack[1:], s) for stack, s in zip(data()[1], matrix(9, symmetric), strict=True))


@cache
def exact_schur():
    scaled = [
        [times(h, f, h.T).ravel() for f in stack[1:]]
        for h, stack in zip(matrix(5, np.triu), data()[1], strict=True)
    ]
    rows = np.concatenate(scaled, axis=1)
    return times(rows, rows.T)


def upper_triangle(rung, schur):
    return np.triu(rung.exact(schur).reshape(VARIABLES, -1)[:, :VARIABLES])


@pytest.mark.parametrize("grading", [0, 12])
@pytest.mark.parametrize("route", [Route.DENSE, Route.SPARSE])
def test_the_schur_complement_keeps_its_digits_on_graded_matrices(rung, grading, route):
    rung = Rung(rung.bits, rung.instructions, grading=grading, route=route)
    h = [block * grades(len(block), grading) for block in matrix(5, np.triu)]
    found = upper_triangle(rung, rung.backend.schur(rung.load(h)))
    rung.close(found, np.triu(exact_schur()), rung.lost_in_schur(route))


def scattered(size, densities, seed):
    """Whole-number F_i in one block, each with its own share of entries, and h as well."""
    generator = np.random.default_rng(seed)
    shape = (len(densities), size, size)
    upper = np.triu(generator.integers(-9, 10, shape) * (generator.random(shape) < densities[:, None, None]))
    stack = upper + np.triu(upper, 1).swapaxes(1, 2)
    pattern = Entries(program([1] * (len(stack) - 1), stack.astype(object)), threads=2)
    return pattern, stack[1:], np.triu(generator.integers(-3, 4, (size, size)))


def whole_numbers(backend, block):
    flat = np.zeros(backend.layout.length)
    flat[backend.layout.places(0)] = block
    return backend.from_floats(flat)


@pytest.mark.parametrize("bits", [53, 106, 159, 256])
@pytest.mark.parametrize(
    ("size", "count", "density"), [(1, 5, 1), (25, 50, 0.3), (49, 20, 0.002), (70, 35, 0.02), (130, 2, 1)]
)
def test_the_sparse_route_is_exact_on_whole_numbers(bits, size, count, density):
    pattern, stack, h = scattered(size, density * np.linspace(0, 1, count + 1) ** 2, seed=size)
    backend, rows = backend_of(pattern, bits, Route.SPARSE), (h @ stack @ h.T).reshape(count, -1)
    expected = rows @ rows.T + np.diag(~stack.any(axis=(1, 2)))
    found = backend.to_floats(backend.schur(whole_numbers(backend, h))).reshape(count, -1)
    assert np.array_equal(found[:, :count], np.triu(expected))


@pytest.mark.parametrize(("words", "bits"), [(2, 92), (3, 131)])
@pytest.mark.parametrize("size", [16, 33])
def test_fixed_point_sums_hold_when_all_rounding_errors_agree(words, bits, size):
    """With equal numbers no error cancels another, so the sums stray as far as they can."""
    equal = np.full((size, size), Fraction(5, 7))
    stack = [equal * Fraction(k, 11) for k in range(1, 10)]
    pattern = Entries(program([1] * 8, np.array(stack)))
    backend, h = WordBackend(pattern, words, Route.DENSE), np.zeros(pattern.layout.length, object)
    h[pattern.layout.places(0)] = np.triu(equal)
    loaded = ExactArray.of(h).to_words(words)
    found = ExactArray.from_words(backend.schur(loaded))
    finer = LongBackend(pattern, 256)
    expected = exact(finer.schur(finer.adopt(loaded)))
    assert (found - expected).magnitudes().max() <= expected.magnitudes().max() - bits


def test_the_sparse_route_keeps_a_small_result_for_a_matrix_of_ones():
    """The vector of ones is nearly a null vector of W, as in graph partitioning. <J, W J W> is then tiny."""
    size, small = 40, 1e-4
    pattern = Entries(program([1], np.ones((2, size, size), int).astype(object)))
    vectors = np.random.default_rng(0).normal(size=(2 * size, size))
    vectors += small / size - vectors.mean(axis=1, keepdims=True)
    backend, h = WordBackend(pattern, 1, Route.SPARSE), np.linalg.qr(vectors, "r")
    assert backend.schur(whole_numbers(backend, h))[0, 0] == pytest.approx(
        (2 * size * small**2) ** 2, rel=1e-2, abs=0
    )


@pytest.mark.parametrize(("density", "sparse_blocks"), [(0.01, 1), (1, 0)])
def test_counted_work_chooses_the_route(density, sparse_blocks):
    pattern = scattered(40, np.full(61, density), seed=0)[0]
    assert WordBackend(pattern, 2)._matrices.sparse_blocks == sparse_blocks


@pytest.mark.parametrize("bits", [53, 106, 256])
@pytest.mark.parametrize("size", [33, 67, 133])
def test_large_blocks_are_multiplied_and_factored_exactly_on_whole_numbers(bits, size):
    pattern, (s,), h = scattered(size, np.ones(2), seed=size)
    backend, u = backend_of(pattern, bits), np.triu(h, 1) + 64 * np.eye(size, dtype=int)
    load = partial(whole_numbers, backend)
    assert np.array_equal(backend.product(load(h), load(u)), load(h @ u))
    assert np.array_equal(backend.congruence(load(h), load(s)), load(h @ s @ h.T))
    assert np.array_equal(backend.congruence(load(h), load(s), True), load(h.T @ s @ h))
    assert np.array_equal(backend.cholesky(load(u.T @ u)), load(u))


@pytest.mark.parametrize("instructions", INSTRUCTION_SETS)
@pytest.mark.parametrize("size", [1, 7, 33, 70])
def test_the_products_of_full_matrices_of_doubles(instructions, size):
    layout = Layout([size], 1, instructions)
    a, b = np.random.default_rng(size).integers(-9, 10, (2, size, size))

    def flat(block):
        result = np.zeros(layout.length)
        result[layout.places(0)] = block
        return result

    assert np.array_equal(layout.product(flat(a), flat(b)), flat(a @ b))
    assert np.array_equal(layout.symmetric_product(flat(a), flat(b)), flat((a @ b + b.T @ a.T) / 2))
    assert np.array_equal(layout.add(flat(a), flat(b), -3), flat(a - 3 * b))
    assert np.array_equal(layout.congruence(flat(a), flat(b + b.T)), flat(a @ (b + b.T) @ a.T))
    assert np.array_equal(layout.congruence(flat(a), flat(b + b.T), True), flat(a.T @ (b + b.T) @ a))


@pytest.mark.parametrize("instructions", INSTRUCTION_SETS)
@pytest.mark.parametrize("threads", [1, 2])
def test_the_dense_route_is_exact_on_many_matrices(instructions, threads):
    """There are several groups of panels, and several chunks of entries."""
    pattern, stack, h = scattered(21, np.linspace(0.1, 1, 301), seed=3)
    backend = WordBackend(Entries(pattern.program, threads, instructions), 1, Route.DENSE)
    rows = (h @ stack @ h.T).reshape(300, -1)
    found = backend.schur(whole_numbers(backend, h)).reshape(300, -1)[:, :300]
    assert np.allclose(found, np.triu(rows @ rows.T), rtol=0, atol=1e-4)


def test_solving_with_the_schur_complement(rung):
    solve = rung.backend.solver(rung.backend.schur(rung.load(matrix(5, np.triu))), rung.bits)
    b = random_numbers(10, VARIABLES)
    x = rung.exact(solve(rung.load(b)))
    residual = times(exact_schur(), x[:, None])[:, 0] - b
    bits = rung.bits - rung.lost_in_schur()
    assert abs(residual).max() <= abs(exact_schur()).max() * abs(x).max() / 2**bits


@pytest.mark.parametrize("bits", [53, 106, 159, 320])
@pytest.mark.parametrize("route", [Route.DENSE, Route.SPARSE])
def test_threads_change_no_bit_and_only_avx512_may_round_words_differently(bits, route):
    names = [name for name in INSTRUCTION_SETS if name != "avx512" or bits > 159]
    rungs = [Rung(bits, name, route=route) for name in names] + [Rung(bits, names[0], 3, route=route)]
    first, *others = (
        upper_triangle(rung, rung.backend.schur(rung.load(matrix(5, np.triu)))) for rung in rungs
    )
    assert all(np.array_equal(first, other) for other in others)


def test_the_environment_can_name_an_instruction_set(monkeypatch):
    monkeypatch.setenv("EQUIBOUND_INSTRUCTIONS", "portable")
    assert instruction_set_for([64], 1) == "portable"
    monkeypatch.setenv("EQUIBOUND_INSTRUCTIONS", "mmx")
    with pytest.raises(InputError, match=r"'mmx', but this processor has only .*portable"):
        instruction_set_for([64], 1)


@pytest.mark.parametrize(
    ("available", "sizes", "variables", "chosen"),
    [
        (["avx512", "avx2", "portable"], [10] * 30, 200, "avx2"),
        (["avx512", "avx2", "portable"], [10] * 30, 20000, "avx512"),
        (["avx512", "avx2", "portable"], [40, 20], 200, "avx512"),
        (["avx2", "portable"], [10] * 30, 200, "avx2"),
    ],
)
def test_only_a_small_program_of_small_blocks_does_without_avx512(
    available, sizes, variables, chosen, monkeypatch
):
    monkeypatch.delenv("EQUIBOUND_INSTRUCTIONS", raising=False)
    monkeypatch.setattr(_arithmetic, "instruction_sets", lambda: available)
    assert instruction_set_for(sizes, variables) == chosen


@pytest.mark.parametrize("instructions", INSTRUCTION_SETS)
def test_eigenvalues_agree_with_lapack(instructions):
    generator = np.random.default_rng(11)
    blocks = [symmetric(generator.normal(size=(size, size))) for size in (1, 2, 3, 9, 70)]
    blocks += [
        np.zeros((4, 4)),
        np.eye(5),
        np.eye(90) + 1e-3 * symmetric(generator.normal(size=(90, 90))),
        np.diag(np.abs(np.arange(-10.0, 11))) + np.eye(21, k=1) + np.eye(21, k=-1),
        np.ones((6, 6)),
        np.diag([3.0, -1, 2]),
        np.eye(7, k=1) + np.eye(7, k=-1),
    ]
    for block in blocks:
        layout = Layout([len(block)], 1, instructions)
        flat = np.zeros(layout.length)
        flat[layout.places(0)] = block
        expected, (values, vectors) = np.linalg.eigvalsh(block), layout.eigen(flat, 1e-14)
        assert np.sort(values) == pytest.approx(expected, abs=1e-12)
        assert layout.composed(values, vectors) == pytest.approx(flat, abs=1e-9)
        assert layout.composed(np.ones(len(block)), vectors) == pytest.approx(layout.diagonal_matrix(1.0))
        least = min(expected[0], -0.5)
        assert least * 1.001 <= layout.arithmetic.least_eigenvalue(flat / 2, 0 * flat + 2) <= least + 1e-12


def test_the_arithmetic_refuses_what_would_overrun_memory():
    blocks = _arithmetic.Blocks([3], 1, "portable")
    with pytest.raises(ValueError, match="wrong shape"):
        blocks.product(np.zeros((2, 12)), np.zeros((2, 9)), False)
    with pytest.raises(ValueError, match="three words"):
        blocks.cholesky(np.zeros((4, 12)))
    with pytest.raises(OverflowError):
        blocks.eigen(np.full(12, np.nan), 0)
    with pytest.raises(OverflowError):
        _arithmetic.longs_from_words(np.full((1, 1), np.inf), 4)
    starts = np.array([0, 1])
    for variable, place, cause in (
        (0, 12, "outside its block"),
        (0, 4, "upper triangle"),
        (1, 0, "in range"),
    ):
        with pytest.raises(ValueError, match=cause):
            _arithmetic.Pattern(blocks, 1, starts, np.int32([variable]), starts, np.int32([place]))
    pattern = _arithmetic.Pattern(blocks, 1, starts, np.int32([0]), starts, np.int32([0]))
    matrices = _arithmetic.LongMatrices(pattern, np.zeros((1, 5), np.uint64))
    with pytest.raises(ValueError, match="wrong shape"):
        matrices.inner(np.zeros((12, 4), np.uint64))
