"""Splitting a block by the symmetries of its pinned tuple.

A block sums over all placements, so it is invariant under the tuple's group. It is then positive semidefinite
as soon as it is so on the image of one idempotent from each simple component of the group algebra. Those
images are up to the group's order times smaller, and the solver's work falls with the cube of that. Each
image is spanned by the images of a few rows, so only the entries in those rows are ever computed.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from equibound.codes.alphabet import Pattern
from equibound.codes.flags import Flags
from equibound.exact.arrays import ExactArray
from equibound.exact.integers import Indices
from equibound.exact.linear import independent_columns, lowest_terms
from equibound.harmonics.idempotents import idempotents
from equibound.harmonics.representation import Representation
from equibound.harmonics.shapes import Shape
from equibound.relaxations.assembly import assemble_rows, invariant_rows
from equibound.relaxations.blocks import ExactBlock, Terms, ranges
from equibound.relaxations.rows import Rows

# Below this size the exact arithmetic of a split costs more than the solver saves; above this order, too.
_SMALLEST_BLOCK = 40
_LARGEST_GROUP = 400
_LARGEST_GROUP_IF_FINELY = 1500


def split_blocks(
    flags: Flags,
    shapes: Sequence[Shape],
    sets: Sequence[Pattern],
    dim: int | Fraction | None,
    finely: bool = False,
) -> Iterator[ExactBlock]:
    """Yield the blocks of these shapes, split by symmetry, in dimension `dim` or else for all.

    To split them `finely` takes longer, and leaves the smallest blocks.
    """
    symmetry, labels = _Symmetry(flags, finely), invariant_rows(flags, shapes)
    splits = [symmetry.parts(rows) for rows in labels]
    wanted = [np.full(len(rows), not parts) for rows, parts in zip(labels, splits, strict=True)]
    for marks, parts in zip(wanted, splits, strict=True):
        for part in parts:
            marks[part.kept] = True
    for block, parts in zip(assemble_rows(flags, labels, sets, dim, wanted), splits, strict=True):
        if parts:
            by_set = block.by_set(1)
            yield from (_projected(block, by_set, *part) for part in parts)
        else:
            yield block


class _Part(NamedTuple):
    """The image of an idempotent e. Its basis consists of e·(row i) for the i in `kept`."""

    kept: list[int]
    basis: ExactArray


class _Symmetry:
    """The group of a pinned tuple, acting on all the flags around it."""

    def __init__(self, flags: Flags, finely: bool) -> None:
        self._flags = flags
        self._smallest = 1 if finely else _SMALLEST_BLOCK
        self._largest_group = _LARGEST_GROUP_IF_FINELY if finely else _LARGEST_GROUP

    def parts(self, labels: Rows) -> list[_Part]:
        """The parts into which the block with these rows splits, or none if it stays whole."""
        trivial_order = 2 if self._flags.alphabet.projective else 1
        if len(labels) < self._smallest or not trivial_order < len(self._group) <= self._largest_group:
            return []
        return [
            _Part(kept, lowest_terms(projector[kept]))
            for projector in self._projectors(labels)
            if (kept := independent_columns(projector.swapaxes()))
        ]

    @cached_property
    def _group(self) -> Indices:
        return self._flags.pin_symmetries

    @cached_property
    def _idempotents(self) -> list[ExactArray]:
        return idempotents(self._group)

    @cached_property
    def _moves(self) -> tuple[Indices, Indices, Representation]:
        """For each element and each flag: the flag, its image, and the reordering of its free points."""
        images, reorderings = map(
            np.concatenate, zip(*map(self._flags.permuted_by, self._group), strict=True)
        )
        return np.arange(len(images)) % len(self._flags), images, Representation(ExactArray.of(reorderings))

    def _projectors(self, labels: Rows) -> Iterator[ExactArray]:
        """For each idempotent e, the matrix whose row i holds the coordinates of e applied to row i."""
        flags, images, reorderings = self._moves
        count, most = labels.table.shape
        # Row (image, u) becomes (flag, ρ(P)u), whose coordinates in an echelon basis stand at the pivots.
        pivots = labels.vectors.nonzero().argmax(axis=1)
        every = np.arange(len(labels))
        scales = ExactArray.of([Fraction(1) / pivot for pivot in labels.vectors[every, pivots].tolist()])
        dual_basis = labels.by_flag(scales.scattered(labels.vectors.shape, (every, pivots)))
        moved = labels.by_flag(labels.vectors)[images] @ reorderings[labels.shape].swapaxes()
        action = moved @ dual_basis[flags].swapaxes()
        owners, positions = labels.places
        for idempotent in self._idempotents:
            weights = idempotent[np.arange(len(images)) // count]
            pieces = action.sum_into(images * count + flags, count**2, weights).reshape(
                count, count, most, most
            )
            yield pieces[owners[:, None], owners, positions[:, None], positions]


def _projected(
    block: ExactBlock, by_set: tuple[Indices, Indices], kept: list[int], basis: ExactArray
) -> ExactBlock:
    """Rewrite the block in the basis of the vectors e·(row i), for an idempotent e and the i in `kept`.

    Since e is self-adjoint, it needs to be applied on one side only.
    """
    size = len(kept)
    numbers = np.full(block.size, -1, np.int32)
    numbers[kept] = np.arange(size)
    inner, columns = np.nonzero(basis.nonzero().T)
    starts = np.searchsorted(inner * size + columns, np.arange(block.size * size + 1))

    factors, (order, set_starts) = basis[columns, inner], by_set

    def terms(first: int, last: int) -> Terms:
        """Entry (row, l) of the block meets each entry (column, l) of the basis with column ≥ row."""
        chosen = order[set_starts[first] : set_starts[last]]
        i, j = block.rows[chosen], block.columns[chosen]
        upper, lower = numbers[i] >= 0, (numbers[j] >= 0) & (i != j)
        rows, others = numbers[np.concatenate([i[upper], j[lower]])], np.concatenate([j[upper], i[lower]])
        owners, k = ranges(starts[others * size + rows], starts[(others + 1) * size])
        entries = np.concatenate([chosen[upper], chosen[lower]])[owners]
        return Terms(block.sets[entries], rows[owners], columns[k], entries, factors[k])

    return block.summed(basis, len(set_starts) - 1, terms)
