"""A program's entries, sorted and rounded for the backends."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from hashlib import sha256
from itertools import accumulate
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from equibound.exact.arrays import ExactArray
from equibound.sdp import _arithmetic
from equibound.sdp.layout import Indices, Layout, instruction_set_for
from equibound.sdp.program import Block, OnDemand, Program

_Result = TypeVar("_Result")

_RANGE = 2.0**900
"""Doubles hold data up to this size, and down to its inverse."""
_THREADED_PLACES = 2_000_000
_MANY_ENTRIES = 10_000_000


class Numbers(NamedTuple):
    """The rounded data of a program. Each array has its numbers along its last axis."""

    objective: NDArray[Any]
    constant: NDArray[Any]
    """The matrix F_0, in the layout."""
    entries: NDArray[Any]
    """The entries of the other F_i, segment after segment."""


class _Sorted(NamedTuple):
    """How the entries of one block of the program fall into F_0 and into segments."""

    order: NDArray[np.int32] | slice
    """A slice takes no memory, and serves a block whose entries come in order."""
    constant_entries: Indices
    constant_places: Indices
    segment_keys: Indices
    segment_starts: Indices


class Entries:
    """The entries in the order of a layout, in which a diagonal block is so many blocks of one row.

    The entries of one F_i, i ≥ 1, in one block of the layout form a segment, in the order of their places.
    """

    def __init__(self, program: Program, threads: int = 1, instruction_set: str | None = None) -> None:
        self.program, self.variables = program, program.variables
        parts = [[1] * -size if size < 0 else [size] for size in program.block_sizes]
        sizes = [size for part in parts for size in part]
        self.layout = Layout(sizes, threads, instruction_set or instruction_set_for(sizes, self.variables))
        self._first_blocks = [0, *accumulate(map(len, parts))]
        # A block that is made on demand is costly, so it is also hashed and rounded while it is sorted.
        self._digests: dict[int, bytes] = {}
        self._doubles: dict[int, NDArray[np.float64]] = {}
        places, self._sorted = zip(*self._for_each_block(self._sort), strict=True)
        self._offsets = [0, *accumulate(map(len, places))]
        self.place = np.concatenate(places, dtype=np.int32)
        keys = np.concatenate([part.segment_keys for part in self._sorted])
        segment_blocks, variable = np.divmod(keys, self.variables)
        self.variable = variable.astype(np.int32)
        self.first_segment = np.searchsorted(segment_blocks, np.arange(len(self.layout.sizes) + 1))
        starts = (part.segment_starts + at for part, at in zip(self._sorted, self._offsets, strict=False))
        self.first_entry = np.concatenate([*starts, [len(self.place)]])
        absent = np.flatnonzero(np.bincount(variable, minlength=self.variables) == 0)
        self.absent_diagonal = absent * (self.layout.padded(self.variables) + 1)
        """The places on the Schur complement's diagonal whose F_i is zero."""
        self.native = _arithmetic.Pattern(
            self.layout.arithmetic,
            self.variables,
            self.first_segment,
            self.variable,
            self.first_entry,
            self.place,
        )
        self._words: Numbers | None = None

    def words(self, count: int) -> Numbers:
        """Return the data as sums of `count` doubles, or raise `OverflowError` if doubles cannot hold it.

        Unless memory is scarce, one conversion serves the first two rungs.
        """
        if self._words is None or len(self._words.objective) < count:
            self._words = None  # the memory is needed
            ready, self._doubles = self._doubles if count == 1 else {}, {}
            kept = max(count, 1 if ready or len(self.place) >= _MANY_ENTRIES else 2)
            self._words = self.rounded(lambda exact, exponents: _to_words(exact, exponents, kept), ready)
        return Numbers(*(array[:count] for array in self._words))

    def rounded(
        self, convert: Callable[[ExactArray, Any], NDArray[Any]], ready: dict[int, NDArray[Any]] | None = None
    ) -> Numbers:
        """Round all data with `convert`, which takes exact numbers and the exponents of 2 that multiply them.

        The blocks that are `ready` have been converted already, and are taken out of it.
        """
        objective = convert(self.program.objective, 0)
        constant = np.repeat(convert(ExactArray.of([0]), 0), self.layout.length, axis=-1)
        entries = np.empty((*objective.shape[:-1], len(self.place)), objective.dtype)

        def fill(index: int) -> None:
            if ready and index in ready:
                numbers = ready.pop(index)
            elif len((block := self.program.blocks[index]).matrices):
                numbers = convert(block.values, block.exponents)
            else:
                return
            part = self._sorted[index]
            entries[..., self._offsets[index] : self._offsets[index + 1]] = numbers[..., part.order]
            for mirrored in (part.constant_places, self.layout.transposed[part.constant_places]):
                constant[..., mirrored] = numbers[..., part.constant_entries]

        self._for_each_block(fill)
        return Numbers(objective, constant, entries)

    def digest(self) -> bytes:
        """Return a checksum of the exact program."""
        blocks = self.program.blocks
        each = (self._digests.get(index) or _block_digest(blocks[index]) for index in range(len(blocks)))
        return sha256(b"".join([_digest(self.program.objective), *each])).digest()

    def lower_factors(self, upper: ExactArray) -> tuple[ExactArray, ...]:
        """Cut an upper triangular matrix into the program's blocks, and transpose each."""
        layout = self.layout
        return tuple(
            upper[layout.starts[first : first - size] if size < 0 else layout.places(first).T]
            for size, first in zip(self.program.block_sizes, self._first_blocks, strict=False)
        )

    def _sort(self, index: int) -> tuple[NDArray[np.int32], _Sorted]:
        """Return the places of a block's entries, segment after segment, and how they were sorted."""
        block, first = self.program.blocks[index], self._first_blocks[index]
        if isinstance(self.program.blocks, OnDemand) and len(block.matrices):
            self._digests[index] = _block_digest(block)
            with suppress(OverflowError):  # `words` raises it again
                self._doubles[index] = _to_words(block.values, block.exponents, 1)
        constant = np.flatnonzero(block.matrices == 0)
        keys = block.matrices + np.int64(first * self.variables - 1)
        if block.diagonal:
            keys += block.rows * np.int64(self.variables)
            places, starts = np.zeros_like(block.rows), self.layout.starts[first + block.rows[constant]]
            ranks = keys.copy()
        else:
            stride = self.layout.padded(block.size)
            places, starts = block.rows * stride + block.columns, self.layout.starts[first]
            ranks = block.matrices * np.int64(block.size * stride) + places
        ranks[constant] = -1
        order: NDArray[np.int32] | slice = slice(len(constant), None)
        if (ranks[1:] < ranks[:-1]).any():
            order = np.argsort(ranks, kind="stable")[order].astype(np.int32)
        keys = keys[order]
        changes = np.flatnonzero(np.diff(keys, prepend=-1))
        return places[order], _Sorted(order, constant, starts + places[constant], keys[changes], changes)

    def _for_each_block(self, work: Callable[[int], _Result]) -> list[_Result]:
        indices: Iterable[int] = range(len(self.program.blocks))
        if self.layout.threads == 1 or self.variables * self.layout.length < _THREADED_PLACES:
            return list(map(work, indices))
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(min(self.layout.threads, 4)) as executor:
            return list(executor.map(work, indices))


def _block_digest(block: Block) -> bytes:
    digest = sha256(f"{block.size} {block.diagonal}".encode() + _digest(block.values))
    for indices in (block.matrices, block.rows, block.columns, block.exponents):
        digest.update(indices.astype("<i4").tobytes())
    return digest.digest()


def _digest(array: ExactArray) -> bytes:
    digest = sha256(f"{array.shape} {array.denominator:x} {array.radicand:x}".encode())
    for part in array.numerators:
        digest.update(part.items.tobytes())
    return digest.digest()


def _to_words(exact: ExactArray, exponents: Any, count: int) -> NDArray[np.float64]:
    words = exact.to_words(count, exponents)
    sizes = np.abs(words[0])
    if not sizes.max() < _RANGE or (sizes.min() < 1 / _RANGE and exact[sizes < 1 / _RANGE].nonzero().any()):
        raise OverflowError("the data is out of the range of doubles")
    return words
