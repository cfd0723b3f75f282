"""The first three rungs, on which a number is a sum of doubles, its *words*. An array has a row for each
word."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial

import numpy as np

from equibound.sdp import _arithmetic
from equibound.sdp.backend import Array, BreakdownError
from equibound.sdp.entries import Entries
from equibound.sdp.layout import Floats

WORD_BITS = 53
MOST_WORDS = 3


class WordBackend:
    """One program in doubles, double-doubles or triple-doubles. `Backend` describes the methods."""

    def __init__(
        self, pattern: Entries, words: int, route: _arithmetic.Route = _arithmetic.Route.CHEAPER
    ) -> None:
        self.words, self.bits, self.layout = words, WORD_BITS * words, pattern.layout
        self.objective, self.constant, values = pattern.words(words)
        self._pattern, self._blocks = pattern, pattern.layout.arithmetic
        self._matrices = _arithmetic.Matrices(pattern.native, values, route)

    def adopt(self, array: Array) -> Array:
        if len(array) == self.words:
            return array
        adopted = np.zeros((self.words, array.shape[1]))
        adopted[: len(array)] = array
        return adopted

    def from_floats(self, floats: Floats) -> Array:
        return self.adopt(floats[None])

    def to_floats(self, array: Array) -> Floats:
        leading: Floats = array[0]
        return leading

    def shifted(self, array: Array, exponent: int) -> Array:
        return array * math.ldexp(1.0, exponent)

    def absolute(self, array: Array) -> Array:
        result: Array = array * np.sign(array[0])
        return result

    def largest(self, array: Array) -> Fraction:
        return _fraction([float(np.abs(array[0]).max())])

    def add(self, a: Array, b: Array, factor: float = 1.0) -> Array:
        return self._blocks.add(a, b, factor)

    def dot(self, a: Array, b: Array) -> Fraction:
        return _fraction(self._blocks.dot(a, b))

    def product(self, a: Array, b: Array) -> Array:
        return self._blocks.product(a, b, True)

    def congruence(self, h: Array, s: Array, transposed: bool = False) -> Array:
        return self._blocks.congruence(h, s, transposed, True)

    def cholesky(self, s: Array) -> Array | None:
        return self._blocks.cholesky(s)

    def combine(self, x: Array) -> Array:
        return self._matrices.combine(x)

    def inner(self, s: Array) -> Array:
        return self._matrices.inner(s)

    def schur(self, h: Array) -> Array:
        schur = self._matrices.schur(h)
        schur[0, self._pattern.absent_diagonal] = 1
        return schur

    def solver(self, schur: Array, shift_bits: int) -> Callable[[Array], Array] | None:
        factor = self._matrices.factor(schur, math.ldexp(1.0, -shift_bits))
        return None if factor is None else partial(self._matrices.solve, factor)


def _fraction(words: list[float]) -> Fraction:
    if not math.isfinite(sum(words)):
        raise BreakdownError("a number is out of the range of doubles")
    numerator, denominator = words[0].as_integer_ratio()
    for word in words[1:]:
        top, bottom = word.as_integer_ratio()
        numerator, denominator = numerator * bottom + top * denominator, denominator * bottom
    return Fraction(numerator, denominator)
