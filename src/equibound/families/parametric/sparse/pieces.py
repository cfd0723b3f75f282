"""The program for F = V·((1 - z)·G₀ + z·G₁)·Vᵀ on one interval, where ε runs from `start` to `end` with z.

The constraints are nearly polynomials of low degree in z. So the program asks for negative coefficients of
their interpolants in Bernstein's basis, and the exact check decides afterwards. If `start` is 0, the lowest
terms of the common constraints have to cancel. These few equations alone are kept in exact arithmetic.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np

from equibound import progress
from equibound.certificates.parametric.squares import Square, Term
from equibound.exact.arrays import ExactArray, identity, powers_of_two
from equibound.exact.integers import Indices
from equibound.exact.laurent import Laurent
from equibound.exact.linear import independent_columns
from equibound.families.parametric.sparse.expansion import ExpandedBlock, Expansion, Floats
from equibound.families.parametric.squares import PieceProgram
from equibound.families.rounding import lower_triangle
from equibound.limits import require
from equibound.relaxations.blocks import ExactBlock, Places
from equibound.relaxations.rows import Rows

_NEAR_ZERO = 2.0**-24
_RARE_DEGREE = 2
_DATA_BITS = 46
_BYTES_PER_NUMBER = 24
_BALANCING_ROUNDS = 4


class _Unknown(NamedTuple):
    """One matrix G: its block, the coefficients of its weight in z, and the axes that are its rows."""

    block: ExpandedBlock
    weight: tuple[int, int]
    axes: Indices


class _Entries(NamedTuple):
    """The upper triangles of the matrices with which one G enters the conditions."""

    conditions: Places
    rows: Places
    columns: Places
    values: Floats


class SparsePiece:
    """The `program` for one piece. A *sample* asks only whether the constraints can hold at z = 0.

    The sample at ε = 0 is the *limit*. Its solution F = V·(G₀ + z·G₁)·Vᵀ holds on some ray too.
    """

    def __init__(self, expansion: Expansion, start: Fraction, end: Fraction, is_sample: bool = False) -> None:
        self._expansion, self._start, self._end, self._is_sample = expansion, start, end, is_sample
        self._unknowns = [unknown for block in expansion.blocks for unknown in self._unknowns_of(block)]
        entries = list(self._entries())
        natural = [np.where(block.is_odd[axes], float(end), 1.0) for block, _, axes in self._unknowns]
        self._exponents, scales = _balancing(entries, natural)
        equations = self._equations()
        blocks = list(self._rounded(entries, scales, equations))
        self.program = PieceProgram(blocks, len(equations) + len(scales), equations, expansion.model.threads)

    def squares(self, matrices: list[ExactArray], end: Fraction) -> Iterator[tuple[Rows, Square]]:
        """Write a solution of the `program` as a certificate does, for ε from the start up to this end."""
        step = end - self._start
        share = step / (self._end - self._start) if step else Fraction(1)
        for unknown, exponents, matrix in zip(self._unknowns, self._exponents, matrices, strict=True):
            weight = Fraction(unknown.weight[0]), unknown.weight[1] * share
            terms = tuple(self._terms(unknown, exponents, step))
            square = Square(weight, terms, lower_triangle(matrix))
            yield unknown.block.block.labels, square

    def seems_to_hold(self, matrices: list[ExactArray], epsilon: Fraction) -> bool:
        """Whether a solution of the limit leaves every constraint negative at this ε, in doubles."""
        expansion, x, slacks = self._expansion, float(epsilon), self._expansion.slacks[:, None]
        by_set, common = np.zeros(len(expansion.model.orbits.patterns)), np.zeros(len(slacks))
        for (block, weight, axes), e, matrix in zip(self._unknowns, self._exponents, matrices, strict=True):
            whole = np.zeros((block.block.size,) * 2)
            whole[axes[:, None], axes] = matrix.to_words(1, e[:, None] + e)[0]
            factor = weight[0] + weight[1] * x / float(self._end)
            by_set += block.traces(epsilon, whole * factor, len(by_set))
            terms = np.tensordot(block.common_in_doubles, whole, 2).T
            powers = np.arange(terms.shape[1]) - slacks
            common += (terms * (powers + weight[1] >= 0) * x**powers).sum(axis=1) * factor
        return bool((np.concatenate([expansion.sums(epsilon) @ by_set, common]) < 0).all())

    def _terms(self, unknown: _Unknown, exponents: Indices, step: Fraction) -> Iterator[Term]:
        """The terms of V on the rows of the whole block, in powers of z."""
        scaled = unknown.block.axes.coefficients[:, :, unknown.axes] * powers_of_two(exponents)
        in_epsilon, powers = unknown.block.block.basis.swapaxes() @ scaled, range(len(scaled))
        change = [[comb(k, i) * step**i * self._start ** max(k - i, 0) for k in powers] for i in powers]
        in_z = (ExactArray.of(change) @ in_epsilon.reshape(len(powers), -1)).reshape(*in_epsilon.shape)
        column, power, row = np.nonzero(in_z.nonzero().transpose(2, 0, 1))
        return map(Term, row.tolist(), column.tolist(), power.tolist(), in_z[power, row, column].tolist())

    def _unknowns_of(self, block: ExpandedBlock) -> Iterator[_Unknown]:
        """At ε = 0 the odd axes are missing from G₀. The limit sees G₁ only there, and in hidden orbits."""
        first = ~block.is_odd | (self._start > 0)
        if self._is_sample:
            kept = {(1, 0): first, (0, 1): (block.is_odd | block.meets_hidden) & (self._start == 0)}
        else:
            kept = {(1, -1): first, (0, 1): first | True}
        return (_Unknown(block, weight, np.flatnonzero(axes)) for weight, axes in kept.items() if axes.any())

    def _entries(self) -> Iterator[_Entries]:
        """For each G, its matrices in the coefficients of the rare constraints and then the common ones."""
        expansion, rare = self._expansion, self._expansion.rare
        nodes, to_bernstein = _interpolation(0 if self._is_sample else _RARE_DEGREE)
        met = list(map(expansion.met_by, expansion.blocks))
        numbers = sum(len(orbits) * b.block.size**2 for orbits, b in zip(met, expansion.blocks, strict=True))
        require("memory", _BYTES_PER_NUMBER * len(nodes) * numbers, "the program of a piece needs about")
        sums = cache(expansion.sums)
        is_divided, near = expansion.is_hidden & (self._start == 0), nodes.clip(_NEAR_ZERO)

        def at_nodes(block: ExpandedBlock, orbits: Indices, places: Floats) -> Floats:
            epsilons = (self._start + (self._end - self._start) * Fraction(z) for z in places)
            return np.array([block.values(x, sums(x)[orbits]) for x in epsilons])

        with progress.task("Posing the piece", len(met)) as advance:
            for block, orbits in zip(expansion.blocks, met, strict=True):
                values, hidden = at_nodes(block, orbits, nodes), is_divided[orbits]
                # The constraints of hidden orbits vanish at z = 0, and are divided by z.
                quotients = (
                    at_nodes(block, orbits[hidden], near) / near[:, None, None, None]
                    if hidden.any()
                    else None
                )
                places = (orbits + len(rare) * np.arange(len(nodes))[:, None]).ravel()
                for _, weight, axes in self._unknowns_of(block):
                    i, j = (index.astype(np.int32) for index in np.triu_indices(len(axes)))
                    upper = values[:, :, axes[i], axes[j]]
                    weighed = upper * (weight[0] + weight[1] * nodes[:, None, None])
                    if quotients is not None:
                        divided = quotients[:, :, axes[i], axes[j]]
                        weighed[:, hidden] = weight[0] * divided + weight[1] * upper[:, hidden]
                    first = np.tensordot(to_bernstein, weighed, 1).reshape(-1, len(i))
                    second = self._common(block.common[:, axes[i], axes[j]], weight).reshape(-1, len(i))
                    conditions = np.concatenate([places, len(rare) * len(nodes) + np.arange(len(second))])
                    k, e = np.nonzero(both := np.concatenate([first, second]))
                    yield _Entries(conditions.astype(np.int32)[k], i[e], j[e], both[k, e])
                advance("")

    def _rounded(
        self, entries: list[_Entries], scales: Floats, equations: ExactArray
    ) -> Iterator[ExactBlock]:
        """The program's blocks, with the equations first. The entries are used up, to free their memory."""
        floats, first = equations.to_words(1)[0], 0
        floats /= np.abs(floats).max(axis=1, keepdims=True, initial=0)
        for unknown, exponents in zip(self._unknowns, self._exponents, strict=True):
            conditions, rows, columns, values = entries.pop(0)
            values = np.ldexp(values * scales[conditions], exponents[rows] + exponents[columns])
            i, j = (index.astype(np.int32) for index in np.triu_indices(len(exponents)))
            k, e = np.nonzero(part := floats[:, first : first + len(i)] / (1 + (i != j)))
            first += len(i)
            whole = np.rint(np.ldexp(np.concatenate([part[k, e], values]), _DATA_BITS)).astype(np.int64)
            pairs = (k.astype(np.int32), conditions + len(equations)), (i[e], rows), (j[e], columns)
            sets, rows, columns = (np.concatenate(pair)[whole != 0] for pair in pairs)
            numbers = ExactArray.of(whole[whole != 0], 2**_DATA_BITS)
            yield ExactBlock(
                unknown.block.block.labels, identity(len(exponents)), sets, rows, columns, numbers
            )

    def _common(self, polynomials: Laurent, weight: tuple[int, int]) -> Floats:
        """Bernstein's coefficients of the common constraints. On a ray they are divided by z^slack first."""
        slacks, k = self._expansion.slacks[:, None], np.arange(len(polynomials.coefficients))
        nodes, to_bernstein = _interpolation(0 if self._is_sample else 1 + int(slacks.max()))
        z = nodes[:, None, None]
        if self._start:
            epsilons = float(self._start) + float(self._end - self._start) * z
            factors = (weight[0] + weight[1] * z) * epsilons**k * np.ones_like(slacks)
        else:  # the terms of lower powers are left to the equations
            left = [k + power - slacks for power in range(2)]
            terms = (c * (power >= 0) * z ** power.clip(0) for c, power in zip(weight, left, strict=True))
            factors = sum(terms) * float(self._end) ** k
        by_orbit = np.tensordot(to_bernstein, factors, 1).swapaxes(0, 1)
        return np.asarray(by_orbit @ polynomials.coefficients.to_words(1)[0].swapaxes(0, 1))

    def _equations(self) -> ExactArray:
        """The terms of the common constraints that must cancel, as independent rows that act on the G."""
        slacks = self._expansion.slacks
        most = int(slacks.max())
        power, orbit = np.nonzero(np.arange(most)[:, None] < (0 * slacks if self._start else slacks))
        to_z, parts = ExactArray.of([self._end**k for k in range(most)])[:, None, None], []
        for (block, weight, axes), exponents in zip(self._unknowns, self._exponents, strict=True):
            i, j = np.triu_indices(len(axes))
            lowest = Laurent(block.common.coefficients[:most, :, axes[i], axes[j]] * to_z) * Laurent.of(
                weight
            )
            parts.append(
                lowest.coefficients[power, orbit] * powers_of_two(exponents[i] + exponents[j] + (i != j))
            )
        equations = ExactArray.concatenate(parts, axis=1)
        equations = equations[equations.nonzero().any(axis=1)]
        return equations[np.array(independent_columns(equations.swapaxes()), np.int64)]


def _balancing(entries: list[_Entries], natural: list[Floats]) -> tuple[list[Indices], Floats]:
    """Return powers of two for the rows of each G, and factors for the conditions, that even out the data."""
    starts = np.cumsum([0, *map(len, natural)])
    on_diagonal = [(part, part.rows == part.columns) for part in entries]
    conditions = np.concatenate([part.conditions[chosen] for part, chosen in on_diagonal])
    rows = np.concatenate(
        [part.rows[chosen] + k for (part, chosen), k in zip(on_diagonal, starts, strict=False)]
    )
    sizes = np.abs(np.concatenate([part.values[chosen] for part, chosen in on_diagonal]))
    count, scales = 1 + max(int(part.conditions.max(initial=0)) for part in entries), np.concatenate(natural)

    def largest(length: int, places: Indices | Places, values: Floats) -> Floats:
        found = np.zeros(length)
        np.maximum.at(found, places, values)
        return np.where(found, found, 1)

    for _ in range(_BALANCING_ROUNDS):
        scaled = sizes * scales[rows]
        scales /= largest(len(scales), rows, scaled / largest(count, conditions, scaled)[conditions])
    exponents = np.split(np.rint(np.log2(scales) / 2).astype(np.int64), starts[1:-1])
    parts = (np.ldexp(np.abs(x), e[i] + e[j]) for (_, i, j, x), e in zip(entries, exponents, strict=True))
    every = np.concatenate([part.conditions for part in entries])
    return exponents, 1 / largest(count, every, np.concatenate(list(parts)))


def _interpolation(degree: int) -> tuple[Floats, Floats]:
    """Chebyshev's nodes from 0 to 1, and the matrix that takes values there to Bernstein's coefficients."""
    k = np.arange(degree + 1)
    nodes = (1 - np.cos(np.pi * k / max(degree, 1))) / 2
    basis = [comb(degree, j) for j in k] * nodes[:, None] ** k * (1 - nodes[:, None]) ** (degree - k)
    return nodes, np.linalg.inv(basis).astype(np.float64)
