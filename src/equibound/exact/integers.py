"""Arrays of integers of any size, with batched native arithmetic.

FLINT has neither batches nor slices, and a Python integer costs a hundred times its arithmetic. So a number
here is a fixed count of 64-bit limbs, one opaque NumPy item, and NumPy does all indexing and reshaping.
Each operation first bounds its result from its operands' bit lengths and takes enough limbs: none overflows.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import gcd, prod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from equibound.exact import _integers

Indices: TypeAlias = NDArray[np.int64]
Rearrangement: TypeAlias = Callable[[NDArray[Any]], NDArray[Any]]

# Limb products in one native call: a fraction of a second, so that an interruption is prompt.
_WORK_PER_CALL = 2**27


class Integers:
    """An immutable array of integers."""

    __slots__ = ("_bits", "items")

    def __init__(self, items: NDArray[np.void], bits: int | None = None) -> None:
        self.items = items
        self._bits = bits

    @staticmethod
    def of(values: ArrayLike) -> Integers:
        array = np.asarray(values)
        if array.dtype != object:
            return Integers(array.astype("<i8", casting="safe").view("V8"))
        with suppress(OverflowError):
            return Integers(array.astype("<i8").view("V8"))
        numbers = list(map(int, array.flat))
        bits = max(max(numbers), -min(numbers)).bit_length()
        size = 8 * _width(bits)
        data = b"".join([number.to_bytes(size, "little", signed=True) for number in numbers])
        return Integers(np.frombuffer(data, f"V{size}").reshape(array.shape), bits)

    @staticmethod
    def concatenate(arrays: Sequence[Integers], axis: int) -> Integers:
        bits = max(array.bits for array in arrays)
        return Integers(np.concatenate([array._resized(_width(bits)) for array in arrays], axis), bits)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.items.shape

    @property
    def bits(self) -> int:
        """A number of bits such that no entry exceeds 2^bits in magnitude."""
        if self._bits is None:
            self._bits = _integers.bit_length(_limbs(self.items.ravel("K")))
        return self._bits

    def rearranged(self, move: Rearrangement) -> Integers:
        """Apply a NumPy function that only moves, repeats or drops entries."""
        return Integers(np.asarray(move(self.items)), self._bits)

    def objects(self) -> NDArray[np.object_]:
        """The entries as Python integers."""
        if self.bits < 63:
            return self._resized(1).view("<i8").astype(object)
        numbers = [int.from_bytes(item, "little", signed=True) for item in self.items.ravel().tolist()]
        return np.array(numbers, dtype=object).reshape(self.shape)

    def divided(self, divisor: int) -> Integers:
        """The quotients by a divisor, which must divide every entry."""
        if max(self.bits, divisor.bit_length()) < 63:
            return Integers.of(self._resized(1).view("<i8") // divisor)
        return Integers.of(np.asarray(self.objects() // divisor, object))

    def gcd(self) -> int:
        if self.bits < 63:
            return int(np.gcd.reduce(self._resized(1).view("<i8"), axis=None, initial=0))
        return gcd(*Integers(self.items[self.nonzero()]).objects().tolist())

    def nonzero(self) -> NDArray[np.bool_]:
        limbs = _limbs(self.items)
        found: NDArray[np.bool_] = limbs[..., 0] != 0
        for limb in range(1, limbs.shape[-1]):  # a reduction over so short an axis is slow
            found |= limbs[..., limb] != 0
        return found

    def signs(self) -> Indices:
        return np.where(_limbs(self.items)[..., -1] >> np.uint64(63), -1, self.nonzero())

    def residues(self, modulus: int) -> Indices:
        """The entries modulo a number below 2^31."""
        halves = self.items[..., None].view("<u4")
        residues: Indices = -(halves[..., -1] >> 31).astype(np.int64)
        for half in reversed(range(halves.shape[-1])):
            residues = ((residues << 32) + halves[..., half]) % modulus
        return residues

    def to_words(self, count: int, exponents: Indices) -> NDArray[np.float64]:
        words = np.empty((count, self.items.size))
        _integers.to_words(_limbs(self.items.ravel()), np.broadcast_to(exponents, self.shape).ravel(), words)
        return words.reshape(count, *self.shape)

    def _resized(self, width: int) -> NDArray[np.void]:
        if self.items.itemsize == 8 * width:
            return self.items
        resized = np.empty(self.shape, f"V{8 * width}")
        _integers.resize(_limbs(self.items.ravel()), _limbs(resized.reshape(-1)))
        return resized


Pairs: TypeAlias = Sequence[tuple[Integers, Integers]]


def sum_of_products(pairs: Pairs) -> Integers:
    """Σ a·b over the pairs, entry by entry, with NumPy's broadcasting."""
    shape = np.broadcast(*[operand.items for pair in pairs for operand in pair]).shape
    width = _width_for(pairs, 1)
    out = np.zeros(shape, f"V{8 * width}")
    for a, b in pairs:
        _integers.add_products(_limbs(a._resized(width)), _limbs(b._resized(width)), _limbs(out))
    return Integers(out)


def sum_of_matrix_products(pairs: Pairs) -> Integers:
    """Σ a @ b over the pairs, for matrices or for stacks of them along one first axis."""
    left, right = pairs[0][0].items.shape, pairs[0][1].items.shape
    batch = np.broadcast_shapes(left[:-2], right[:-2])
    (rows, inner), columns = left[-2:], right[-1]
    width = _width_for(pairs, inner)
    out = np.zeros((prod(batch), rows, columns), f"V{8 * width}")
    step = max(1, _WORK_PER_CALL // max(1, rows * inner * columns * width**2))
    for a, b in pairs:
        x, y = _stack_of_limbs(a.items), _stack_of_limbs(b._resized(width))
        if len(x) not in (1, len(out)) or len(y) not in (1, len(out)):
            raise ValueError("the stacks do not fit together")
        for start in range(0, len(out), step):
            part = slice(start, start + step)
            _integers.add_matrix_products(
                x if len(x) == 1 else x[part], y if len(y) == 1 else y[part], _limbs(out[part])
            )
    return Integers(out.reshape(*batch, rows, columns))


def sum_of_rows(pairs: Pairs, sources: Indices, targets: Indices, size: int) -> Integers:
    """Row i of the result is Σ a[k]·b[sources[k]] over the pairs and over the k with targets[k] = i."""
    row = pairs[0][1].shape[1:]
    width = _width_for(pairs, len(targets))
    out = np.zeros((size, prod(row)), f"V{8 * width}")
    for a, b in pairs:
        rows = np.ascontiguousarray(b._resized(width)).reshape(b.shape[0], prod(row))
        _integers.add_rows(targets, _limbs(a.items.ravel()), sources, _limbs(rows), _limbs(out))
    return Integers(out.reshape(size, *row))


def _width(bits: int) -> int:
    """The number of limbs that hold every integer from -2^bits to 2^bits."""
    return (bits + 1) // 64 + 1


def _width_for(pairs: Pairs, terms: int) -> int:
    """The number of limbs that hold a sum of `terms` products from each pair."""
    return _width(max([a.bits + b.bits for a, b in pairs]) + (terms * len(pairs) - 1).bit_length())


def _limbs(items: NDArray[np.void]) -> NDArray[np.uint64]:
    return items[..., None].view(np.uint64)


def _stack_of_limbs(matrices: NDArray[np.void]) -> NDArray[np.uint64]:
    shape = matrices.shape
    return _limbs(np.ascontiguousarray(matrices).reshape(prod(shape[:-2]), shape[-2], shape[-1]))
