"""The constraints of a counting method as functions of ε = 1/M, in the axes of the large codes."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from math import perm, prod
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray
from scipy.sparse import csr_array

from equibound import progress
from equibound.exact.arrays import ExactArray
from equibound.exact.formulas import VARIABLE, composed, constant, least_multiple
from equibound.exact.integers import Indices
from equibound.exact.laurent import Laurent
from equibound.exact.linear import lowest_terms
from equibound.exact.rational_functions import RationalFunction
from equibound.families.parametric.model import Model
from equibound.families.parametric.sparse.axes import congruent, shifted, vanishing_axes
from equibound.families.parametric.sparse.codes import mixtures
from equibound.harmonics.shapes import Shape
from equibound.harmonics.traces import weight_polynomials
from equibound.relaxations.blocks import ExactBlock

Floats = NDArray[np.float64]

_NOISE = 2.0**-44


@dataclass(frozen=True, eq=False)
class ExpandedBlock:
    """One block, in which F = V·G·Vᵀ for matrices G that stay bounded as ε tends to 0."""

    block: ExactBlock
    """With `count` orbits, its matrix j·count + S is the part of A_S that has the weight j."""
    weights: list[RationalFunction]
    """The functions of ε by which the dimension enters the block."""
    axes: Laurent
    """V(ε), in the block's own basis."""
    is_odd: NDArray[np.bool_]
    """The axes along which G itself must vanish at ε = 0, since V can hold no half powers."""
    common: Laurent
    """Vᵀ·B_T·V for each common orbit T, times a positive factor that makes it a polynomial."""
    meets_hidden: NDArray[np.bool_] | bool = False
    """The axes in which some hidden orbit has an entry at ε = 0."""

    def values(self, epsilon: Fraction, sums: csr_array) -> Floats:
        """Return Vᵀ·(Σ_S sums[i, S]·A_S)·V at this ε for each i, in doubles."""
        b, count = self.block, sums.shape[1]
        sets, halved, axes = self._at(epsilon, count)
        upper = sums @ csr_array((halved, (sets, b.rows * b.size + b.columns)), (count, b.size**2))
        half: Floats = axes.T @ upper.toarray().reshape(-1, b.size, b.size) @ axes
        return half + half.swapaxes(1, 2)

    def traces(self, epsilon: Fraction, matrix: Floats, count: int) -> Floats:
        """Return <V·G·Vᵀ, A_S> at this ε for each of the `count` orbits S, in doubles."""
        sets, halved, axes = self._at(epsilon, count)
        entries = (axes @ matrix @ axes.T)[self.block.rows, self.block.columns]
        return np.bincount(sets, 2 * halved * entries, count).astype(np.float64)

    def _at(self, epsilon: Fraction, count: int) -> tuple[Indices, Floats, Floats]:
        """Each entry's orbit, its value at this ε with the diagonal halved, and V(ε)."""
        j, sets = np.divmod(self.block.sets, count)
        halved = self._entries * np.array([float(f(epsilon)) for f in self.weights])[j]
        axes = np.polynomial.polynomial.polyval(float(epsilon), self.axes.coefficients.to_words(1)[0])
        return sets, halved, axes

    @cached_property
    def common_in_doubles(self) -> Floats:
        return np.asarray(self.common.coefficients.to_words(1)[0])

    @cached_property
    def _entries(self) -> Floats:
        halves = np.where(self.block.rows == self.block.columns, 0.5, 1)
        return np.asarray(self.block.values.to_words(1)[0] * halves)


class _Kind(NamedTuple):
    """What decides the weights with which a block's matrices enter the constraints."""

    pins: int
    shape: Shape

    @staticmethod
    def of(block: ExactBlock) -> "_Kind":
        return _Kind(block.labels.flags.pins, block.labels.shape)


class _Tables(NamedTuple):
    """The coefficients with which the parts of the A_S enter two series. The power of ε comes first."""

    of_codes: ExactArray
    """The matrix X(ε) of the large codes."""
    of_orbits: ExactArray
    """The matrix B_T(ε) of each common orbit."""


class Expansion:
    """The constraints <F, B_T(ε)> of one model, for a proof whose margin shrinks like ε^order.

    On the large codes, F pairs to about ε^order. An orbit T is *common* if they give it a share ε^k with k
    below the order. Its constraint can then be no further from zero than ε^(order - k). Every other orbit is
    *rare*, and may have a slack of the size 1.
    """

    def __init__(self, model: Model, dim: RationalFunction, order: int) -> None:
        """`dim` is the dimension as a function of ε."""
        self.model, self._dim, self._order, constraints = model, dim, order, model.constraints
        kinds = {_Kind.of(block) for block in model.free_blocks}
        lines, slope = model.arc.labelling(Fraction(1)), 1 / (dim * VARIABLE)(0)
        self._mixtures = mixtures(lines, model.orbits, constraints.points, slope, order)
        is_largest = model.orbits.sizes == constraints.points
        shares = (mixture.counts[:, is_largest] for mixture in self._mixtures)
        occurs = np.any([share.nonzero() for share in shares], axis=0)
        self._common, self.rare = np.flatnonzero(occurs.any(axis=0)), np.flatnonzero(~occurs.any(axis=0))
        self.slacks: Indices = order - occurs[:, self._common].argmax(axis=0)
        """For each common orbit, the power of ε that must divide its constraint."""

        # Only these rows of the constraints' table, and only these orbits S, need exact arithmetic.
        self._rows = np.flatnonzero(np.isin(constraints.sums, self._common))
        self._sets = np.unique(constraints.sets[self._rows])
        bottoms = [fmpz_poly(list(f.denominator)) for kind in kinds for f in _dimension_weights(kind, dim)]
        clearing = RationalFunction(map(int, least_multiple(bottoms)))
        tables = {kind: self._tables(kind, clearing / clearing(0)) for kind in kinds}
        self.blocks: list[ExpandedBlock] = []
        with progress.task("Finding the axes", len(model.free_blocks)) as advance:
            for block in map(self._flattened, model.free_blocks):
                if block.size:
                    self.blocks.append(self._expanded(block, tables))
                advance("")
        self.is_hidden = np.zeros(len(self.rare), bool)
        """Which of the rare orbits no G can make negative at ε = 0. Their slack has the size ε."""
        # The axes that one hidden orbit takes away may have been the last hope of another.
        while (hidden := self._hidden()).sum() > self.is_hidden.sum():
            self.is_hidden = hidden
            self.blocks = list(map(self._sparing_hidden, self.blocks))

    def sums(self, epsilon: Fraction) -> csr_array:
        """The weights with which each A_S enters the B_T of each rare orbit at this ε, in doubles."""
        table = self.model.constraints
        by_size = np.array([float(f(epsilon)) for f in _size_weights(table.points)])
        shape = table.count, len(self.model.orbits.patterns)
        return csr_array((by_size[table.sizes] * table.counts, (table.sums, table.sets)), shape)[self.rare]

    def met_by(self, block: ExpandedBlock) -> Indices:
        """The places in `rare` of the orbits that this block enters, since they hold its pinned tuple."""
        count = len(self.model.orbits.patterns)
        return np.flatnonzero(self._subsets @ np.bincount(block.block.sets % count, minlength=count))

    @cached_property
    def _subsets(self) -> csr_array:
        return self.sums(Fraction(1, 64))

    @cached_property
    def _sums_at_zero(self) -> csr_array:
        return self.sums(Fraction(0))

    def _limits(self, block: ExpandedBlock, orbits: Indices) -> Floats:
        """The matrices of these rare orbits at ε = 0, without the rounding errors of entries that are 0."""
        values = block.values(Fraction(0), self._sums_at_zero[orbits])
        return np.where(np.abs(values) > _NOISE * np.abs(values).max(initial=0), values, 0)

    def _hidden(self) -> NDArray[np.bool_]:
        """A few points cannot always tell a graph from its switchings, so some orbits have only squares."""
        is_hidden = np.ones(len(self.rare), bool)
        for block in self.blocks:
            even, orbits = np.flatnonzero(~block.is_odd), self.met_by(block)
            values = self._limits(block, orbits := orbits[is_hidden[orbits]])[:, even[:, None], even]
            is_hidden[orbits] = (values == np.abs(values) * np.eye(len(even))).all(axis=(1, 2))
        return is_hidden

    def _sparing_hidden(self, block: ExpandedBlock) -> ExpandedBlock:
        """Let G vanish at ε = 0 along the axes that would make a hidden orbit's constraint positive."""
        sizes = np.abs(self._limits(block, np.flatnonzero(self.is_hidden))).sum(axis=0)
        return replace(
            block, is_odd=block.is_odd | (sizes.diagonal() > 0), meets_hidden=sizes.sum(axis=0) > 0
        )

    def _flattened(self, block: ExactBlock) -> ExactBlock:
        """Give each weight of a block for all dimensions its own matrices, and drop their null space."""
        count, (j, e) = len(self.model.orbits.patterns), np.nonzero(block.values.nonzero())
        sets = (j * count + block.sets[e]).astype(np.int32)
        flat = replace(
            block, sets=sets, rows=block.rows[e], columns=block.columns[e], values=block.values[j, e]
        )
        return flat.without_null_space(len(block.values) * count)

    def _expanded(self, block: ExactBlock, tables: dict[_Kind, _Tables]) -> ExpandedBlock:
        kind, size = _Kind.of(block), block.size
        (of_codes, of_orbits), weights = tables[kind], _dimension_weights(kind, self._dim)
        j, sets = np.divmod(block.sets, len(self.model.orbits.patterns))
        e = np.flatnonzero(np.isin(sets, self._sets))
        part = j[e] * len(self._sets) + np.searchsorted(self._sets, sets[e])
        rows, columns = block.rows[e], block.columns[e]
        places = np.tile(part, 2), np.concatenate([rows * size + columns, columns * size + rows])
        parts = lowest_terms(block.values[np.tile(e, 2)]).scattered((of_codes.shape[-1], size**2), places)

        axes, powers = vanishing_axes((of_codes @ parts).reshape(-1, size, size))
        halves, is_odd = np.divmod(self._order - powers, 2)
        raised = shifted(axes.coefficients, halves)
        axes = Laurent(raised[: np.flatnonzero(raised.nonzero().any(axis=(1, 2)))[-1] + 1])
        common = Laurent((of_orbits @ parts).reshape(*of_orbits.shape[:2], size, size))
        return ExpandedBlock(block, weights, axes, is_odd.astype(bool), congruent(common, axes))

    def _tables(self, kind: _Kind, clearing: RationalFunction) -> _Tables:
        of_codes = []
        for counts, dim in self._mixtures:
            weights = (Laurent.of(_series(f, self._order)) for f in _dimension_weights(kind, dim))
            parts = [(Laurent(counts[:, self._sets]) * f).coefficients[: self._order] for f in weights]
            of_codes.append(ExactArray.concatenate(parts, axis=1))

        table, rows = self.model.constraints, self._rows
        polynomials = [
            [by_size * f * clearing for by_size in _size_weights(table.points)]
            for f in _dimension_weights(kind, self._dim)
        ]
        length = max(len(f.numerator) for by_size in polynomials for f in by_size)
        series = ExactArray.of([[_series(f, length) for f in by_size] for by_size in polynomials])
        values = series[:, table.sizes[rows]] * ExactArray.of(table.counts[rows])[:, None]
        j, row, power = np.indices(values.shape)
        orbit = np.searchsorted(self._common, table.sums[rows])[row]
        part = j * len(self._sets) + np.searchsorted(self._sets, table.sets[rows])[row]
        sizes = length, len(self._common), len(polynomials) * len(self._sets)
        of_orbits = values.scattered(sizes, (power, orbit, part))
        return _Tables(lowest_terms(ExactArray.stack(of_codes).sum()), lowest_terms(of_orbits))


@lru_cache(maxsize=8)
def _size_weights(points: int) -> list[RationalFunction]:
    """For each size s up to K = `points`, the polynomial ε^K·C(M, s)/C(K, s)."""
    falling = (prod((1 - i * VARIABLE for i in range(s)), start=constant(1)) for s in range(points + 1))
    return [f * VARIABLE ** (points - s) / perm(points, s) for s, f in enumerate(falling)]


@lru_cache(maxsize=256)
def _dimension_weights(kind: _Kind, dim: RationalFunction) -> list[RationalFunction]:
    """The functions N^j/denominator(N) by which the dimension enters a block, with N = dim - pins."""
    denominator = RationalFunction(weight_polynomials(kind.shape)[1])
    return [composed(VARIABLE**j / denominator, dim - kind.pins) for j in range(len(denominator.numerator))]


def _series(function: RationalFunction, length: int) -> list[Fraction]:
    """The first coefficients of a function's power series at 0."""
    top, (first, *bottom) = (*function.numerator, *[0] * length), function.denominator
    series: list[Fraction] = []
    for k in range(length):
        series.append(
            Fraction(top[k] - sum(c * x for c, x in zip(bottom, series[::-1], strict=False)), first)
        )
    return series
