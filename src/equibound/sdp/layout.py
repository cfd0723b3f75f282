"""Block-diagonal matrices as flat arrays, and their arithmetic in doubles."""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from equibound.errors import InputError
from equibound.sdp import _arithmetic

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

# A program with fewer places in all its matrices spends its time on passes over them, and not on products.
_FEW_PLACES = 10**7
_MOST_PADDING = 1.1


def instruction_set_for(sizes: Sequence[int], variables: int) -> str:
    """Name the vector unit for blocks of these sizes, unless EQUIBOUND_INSTRUCTIONS names one.

    It is the widest that this processor has. But a small program of small blocks does without AVX-512, whose
    eight lanes would be filled with padding.
    """
    available = _arithmetic.instruction_sets()
    narrow, wide = (sum(size * -(-size // lanes) * lanes for size in sizes) for lanes in (4, 8))
    is_narrow = (
        available[0] == "avx512" and wide > _MOST_PADDING * narrow and variables * narrow < _FEW_PLACES
    )
    chosen = os.environ.get("EQUIBOUND_INSTRUCTIONS") or available[1 if is_narrow else 0]
    if chosen not in available:
        raise InputError(
            f"EQUIBOUND_INSTRUCTIONS is {chosen!r}, but this processor has only {', '.join(available)}; "
            "name one of these, or unset it"
        )
    return chosen


class Layout:
    """How a block-diagonal matrix lies in one flat array, whose indices are called places.

    The blocks follow each other. Each is stored row by row, and zeros pad each row to whole vectors.

    The arrays `row` and `column` say where each place lies in the whole matrix, and `transposed` gives its
    mirror image.
    """

    def __init__(self, sizes: Sequence[int], threads: int, instruction_set: str) -> None:
        self.sizes = np.array(sizes, np.int64)
        self.threads = threads
        self.arithmetic = _arithmetic.Blocks(sizes, threads, instruction_set)
        self.strides: Indices = self.padded(self.sizes)
        areas = self.sizes * self.strides
        self.starts = np.cumsum(areas) - areas
        self.length, self.order = int(areas.sum()), sum(sizes)
        block = np.repeat(np.arange(len(sizes)), areas)
        places, start, stride = np.arange(self.length), self.starts[block], self.strides[block]
        row, column = np.divmod(places - start, stride)
        inside = column < self.sizes[block]
        first_row = (np.cumsum(self.sizes) - self.sizes)[block]
        self.row, self.column = first_row + row, first_row + column * inside
        self.transposed = np.where(inside, start + column * stride + row, places)
        self.diagonal = np.flatnonzero(row == column)

    def padded(self, size: Any) -> Any:
        """Return the room that a row of this size takes."""
        return -(-size // self.arithmetic.lanes) * self.arithmetic.lanes

    def places(self, block: int) -> Indices:
        """Return the places of a block's entries, as a square array."""
        indices = np.arange(self.sizes[block])
        square: Indices = self.starts[block] + indices[:, None] * self.strides[block] + indices
        return square

    def diagonal_matrix(self, values: Floats | float) -> Floats:
        matrix = np.zeros(self.length)
        matrix[self.diagonal] = values
        return matrix

    def add(self, a: Floats, b: Floats, factor: float = 1.0) -> Floats:
        """Return a + factor·b. Unlike NumPy, this takes one pass, and on all threads."""
        return self.arithmetic.add(a[None], b[None], factor).ravel()

    def product(self, a: Floats, b: Floats) -> Floats:
        return self.arithmetic.product(a[None], b[None], False).ravel()

    def symmetric_product(self, a: Floats, b: Floats) -> Floats:
        """Return (a b + b a)/2, for symmetric a and b."""
        return self.arithmetic.symmetric_product(a, b)

    def congruence(self, h: Floats, s: Floats, transposed: bool = False) -> Floats:
        return self.arithmetic.congruence(h[None], s[None], transposed, False).ravel()

    def eigen(self, s: Floats, tolerance: float = 1e-11) -> tuple[Floats, Floats]:
        """Return the eigenvalues, and a matrix whose rows are the eigenvectors, to a relative tolerance."""
        return self.arithmetic.eigen(s, tolerance)

    def cholesky(self, s: Floats) -> Floats | None:
        factor = self.arithmetic.cholesky(s[None])
        return None if factor is None else factor.ravel()

    def composed(self, values: Floats, vectors: Floats) -> Floats:
        """Return the matrix with these eigenvalues and eigenvectors."""
        return self.arithmetic.composed(values, vectors)
