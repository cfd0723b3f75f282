"""How many subsets of each orbit a large set of lines has, as a series in ε = 1/M.

A graph gives a set of lines with cosine α: an edge is the inner product -α, and any other pair +α. If the
graph has no eigenvalue above λ = (1 - α)/(2α), then any number of disjoint copies of it is a code too. Each
copy with the eigenvalue λ itself saves one dimension.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from random import Random
from typing import NamedTuple

import numpy as np

from equibound.codes.alphabet import Alphabet, Pattern, labels_of, size_of
from equibound.codes.orbits import Orbits
from equibound.exact.arrays import ExactArray
from equibound.exact.formulas import VARIABLE
from equibound.exact.linear import semidefinite_ranks
from equibound.exact.rational_functions import RationalFunction

_Graphs = dict[Pattern, Fraction]
"""A formal sum of graphs, each in its canonical form. The product of two graphs is their disjoint union."""

_EDGE, _NO_EDGE, _DIAGONAL = 1, 2, 3
_GRAPHS = Alphabet((Fraction(-1, 2), Fraction(1, 2)), projective=False).search  # only its labels matter


class Mixture(NamedTuple):
    """Some codes of M points, added up. They have y_S subsets in the orbit S."""

    counts: ExactArray
    """Entry (k, S) is the coefficient of ε^k in y_S·ε^K, for the orbits of up to K points."""
    dim: RationalFunction
    """A dimension in which all these codes exist, as a function of ε."""


def mixtures(lines: Alphabet, orbits: Orbits, points: int, slope: Fraction, length: int) -> list[Mixture]:
    """Return the codes that come closest to refuting a bound with this slope, up to the power ε^(length - 1).

    Copies of a *tight* component miss the bound by a bounded number of dimensions. If such a component is
    mixed with others, the code misses it by a multiple of M, and so counts only with the weight ε. A proof
    need not look that closely at a code without a tight component, which has the full weight again.
    """
    components = dict(_components(lines, length))
    tight = [graph for graph, rank in components.items() if size_of(graph) == slope * rank]
    loose = [graph for graph in components if not set(_subgraphs(graph, length)).intersection(tight)]
    random, counts = Random(0), _Counts(lines, orbits, points, length)
    total = counts.of({}) * 0
    for _ in range(length + 1):
        for graphs, weight in (loose, 0), (list(components), 1):
            total = total + counts.of({graph: random.randint(1, 99) for graph in graphs}, weight)
    found = [Mixture(total, 2 / VARIABLE)]
    return found + [Mixture(counts.of({graph: 1}), 1 / (slope * VARIABLE) + 1) for graph in tight]


class _Counts:
    """Counts the subsets of disjoint unions.

    Let g be the sum of all induced subgraphs of a component. That of a union is the product of the g, and so
    is exp(M·Σ p·log g) if each component has p·M copies.
    """

    def __init__(self, lines: Alphabet, orbits: Orbits, points: int, length: int) -> None:
        self._search, self._length, self._points = lines.search, length, points
        self._places = {pattern: index for index, pattern in enumerate(orbits.patterns)}

    def of(self, proportions: dict[Pattern, int], weight: int = 0) -> ExactArray:
        """The series for components in these proportions, times ε^weight."""
        vertices = sum(size_of(graph) * share for graph, share in proportions.items())
        logarithm: _Graphs = {}
        for graph, share in proportions.items():
            for part, x in _logarithm(graph, self._length).items():
                logarithm[part] = logarithm.get(part, 0) + x * share / vertices
        counts, term = np.zeros((self._length, len(self._places)), object), {b"": Fraction(1)}
        for j in range(1, self._points + 1):
            # A larger graph in the coefficient of M^j leads only to powers of ε that are cut off.
            most = min(self._points, j + self._length - 1)
            term = {graph: x / j for graph, x in _product(term, logarithm, most).items()}
            if (power := self._points - j + weight) < self._length:
                for graph, x in term.items():
                    if x:
                        counts[power, self._places[self._search.canonical(graph, 0)]] += x
        return ExactArray.of(counts)


def _components(lines: Alphabet, most: int) -> Iterator[tuple[Pattern, int]]:
    """Yield each connected graph of up to `most` vertices that may be repeated, with the rank of a copy."""
    level = [bytes([_DIAGONAL])]
    for size in range(1, most + 1):
        labels = np.array([labels_of(graph) for graph in level]).reshape(-1, size, size)
        ranks = semidefinite_ranks(lines.values[labels] - lines.inner_products[1]).tolist()
        kept = [(graph, rank) for graph, rank in zip(level, ranks, strict=True) if rank >= 0]
        yield from kept
        larger = {larger for graph, _ in kept for larger in _GRAPHS.extensions(graph, 0)}
        # One more vertex leaves a connected graph connected unless it is isolated.
        if not (level := sorted(graph for graph in larger if (labels_of(graph) == _EDGE).any(axis=0).all())):
            return


def _subgraphs(graph: Pattern, most: int) -> Iterator[Pattern]:
    labels = labels_of(graph)
    for size in range(1, min(most, len(labels)) + 1):
        for vertices in combinations(range(len(labels)), size):
            yield _GRAPHS.canonical(labels[np.ix_(vertices, vertices)].tobytes(), 0)


@lru_cache(maxsize=256)
def _logarithm(graph: Pattern, most: int) -> _Graphs:
    """The terms of log g with up to `most` vertices."""
    nonempty = {part: Fraction(count) for part, count in Counter(_subgraphs(graph, most)).items()}
    total: _Graphs = {}
    power = nonempty
    for j in range(1, most + 1):
        for term, x in power.items():
            total[term] = total.get(term, 0) - x * (-1) ** j / j
        power = _product(power, nonempty, most)
    return total


def _product(first: _Graphs, second: _Graphs, most: int) -> _Graphs:
    product: _Graphs = {}
    for a, x in first.items():
        for b, y in second.items():
            if size_of(a) + size_of(b) <= most:
                union = _union(a, b)
                product[union] = product.get(union, 0) + x * y
    return product


@lru_cache(maxsize=2**14)
def _union(first: Pattern, second: Pattern) -> Pattern:
    cut = size_of(first)
    labels = np.full((cut + size_of(second),) * 2, _NO_EDGE, np.uint8)
    labels[:cut, :cut], labels[cut:, cut:] = labels_of(first), labels_of(second)
    return _GRAPHS.canonical(labels.tobytes(), 0)
