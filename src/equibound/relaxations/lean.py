"""The few blocks and rows with which eight or nine points often prove the true number of equiangular lines.

Draw a set of lines as the graph of its negative inner products, after negating the points that make it
sparsest. In a high dimension the largest sets are disjoint cliques, so almost all small subsets have few
edges. A *lean* plan on k points leaves out the shape (1, 1), and keeps

- the pins of k - 4 points that form a clique or have no edge,
- the pins of k - 6 points, but for the shape (2) only their *sparse* flags: two edges at most, or a triangle,
- with nine points, all pins of seven.

The rule comes from measured margins, and is no theorem. It can only weaken a relaxation, so whoever solves a
lean plan in vain goes on to the whole one if that is affordable.
"""

from dataclasses import replace
from functools import lru_cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from equibound.codes.alphabet import Alphabet, Pattern, labels_of, size_of
from equibound.codes.flags import Flags
from equibound.harmonics.shapes import Shape
from equibound.relaxations.methods import Method

SHAPES = frozenset({(), (1,), (2,)})

# The labels of the two inner products.
_NEGATIVE, _POSITIVE = 1, 2


def applies(alphabet: Alphabet, method: Method) -> bool:
    return method.counts and method.points >= 8 and alphabet.projective and len(alphabet.inner_products) == 2


def keeps_pin(method: Method, pinned: Pattern) -> bool:
    pins = size_of(pinned)
    if pins == method.points - 4:
        return any(not graph.any() for label in (_NEGATIVE, _POSITIVE) for graph in _graphs(pinned, label))
    return pins in (method.points - 6, 7)


def flag_lists(flags: Flags) -> list[Flags]:
    """Three free points get a second list, of the sparse flags. The symmetries of the pin keep that list."""
    sparse = tuple(filter(_is_sparse, flags.patterns)) if flags.free == 3 else ()
    return [flags, replace(flags, patterns=sparse)] if 0 < len(sparse) < len(flags) else [flags]


def keeps_shape(flags: Flags, shape: Shape) -> bool:
    """Say whether one of the `flag_lists` has a block of this shape."""
    return flags.free != 3 or (shape == (2,)) == all(map(_is_sparse, flags.patterns))


@lru_cache(maxsize=1024)
def _is_sparse(pattern: Pattern) -> bool:
    degrees = _graphs(pattern, _NEGATIVE).sum(axis=2)
    return bool(((degrees.sum(axis=1) <= 4) | (np.count_nonzero(degrees, axis=1) == 3)).any())


def _graphs(pattern: Pattern, label: int) -> NDArray[np.bool_]:
    """For each way to negate some of the points, the adjacency matrix of the pairs with this label."""
    negated = np.array(list(product([False, True], repeat=size_of(pattern))))
    graphs: NDArray[np.bool_] = (labels_of(pattern) == label) ^ negated[:, :, None] ^ negated[:, None, :]
    return graphs
