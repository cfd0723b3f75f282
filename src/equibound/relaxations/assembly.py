"""The blocks around one pinned tuple, from the zonal matrices of its pairs of flags."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from equibound import progress
from equibound.codes.alphabet import Pattern
from equibound.codes.flags import Flags
from equibound.exact.arrays import ExactArray, identity
from equibound.harmonics.invariants import Groups
from equibound.harmonics.shapes import Shape, chains_from
from equibound.harmonics.traces import weight_polynomials
from equibound.relaxations.blocks import ExactBlock, Places
from equibound.relaxations.pair_sums import PairSums, pair_sums
from equibound.relaxations.rows import Rows


def invariant_rows(flags: Flags, shapes: Sequence[Shape]) -> list[Rows]:
    """All the rows of each shape that has any."""
    groups = Groups(*flags.stabilisers)
    labels = []
    for shape in shapes:
        bases = groups.invariant_bases(shape)
        present = bases.nonzero().any(axis=2)
        if present.any():
            labels.append(Rows(flags, shape, np.nonzero(present)[0], bases[present]))
    return labels


def assemble_rows(
    flags: Flags,
    labels: Sequence[Rows],
    sets: Sequence[Pattern],
    dim: int | Fraction | None,
    wanted: Sequence[NDArray[np.bool_]] | None = None,
) -> Iterator[ExactBlock]:
    """The blocks with these rows, which must be in the order of their flags.

    `wanted` may mark some rows of each block. An entry is then left out unless its row or column is marked.
    """
    marks = wanted or [np.ones(len(rows), bool) for rows in labels]
    assemblies = [_Assembly(rows, dim, marked) for rows, marked in zip(labels, marks, strict=True)]
    wanted_flags = np.any([assembly.wanted_flags for assembly in assemblies], axis=0) if wanted else None
    with progress.task("Summing zonal matrices") as advance:
        for batch in pair_sums(flags, sets, [rows.shape for rows in labels], wanted_flags):
            for assembly in assemblies:
                assembly.add(batch)
            advance(f"flag {batch.first[-1] + 1} of {len(flags)}")
    while assemblies:  # popped, so that the pieces of a finished block are freed
        yield assemblies.pop(0).block()


class _Assembly:
    """One block, while its entries are collected."""

    def __init__(self, labels: Rows, dim: int | Fraction | None, wanted: NDArray[np.bool_]) -> None:
        self.labels, self._wanted = labels, wanted
        self.wanted_flags = np.bincount(labels.owners[wanted], minlength=len(labels.flags)) > 0
        self._traces = labels.traces()
        self._chains = chains_from(labels.shape)
        self._weights = (
            weight_polynomials(labels.shape)[0]
            if dim is None
            else ExactArray.of([[chain.weight(labels.flags.complement(dim)) for chain in self._chains]])
        )
        self._powers = slice(None) if dim is None else 0
        self._places: list[Places] = []
        self._values: list[ExactArray] = []

    def add(self, batch: PairSums) -> None:
        needed = np.flatnonzero(self.wanted_flags[batch.first] | self.wanted_flags[batch.second])
        first, second, table = batch.first[needed], batch.second[needed], self.labels.table
        rows, columns = table[first][:, :, None], table[second][:, None, :]
        pair, i, j = np.nonzero(
            (rows >= 0) & (rows <= columns) & (self._wanted[rows] | self._wanted[columns])
        )
        terms = []
        for chain, (left, right) in zip(self._chains, self._traces, strict=True):
            # The traces are sparse, so both stand on the left of their product.
            half = left[first] @ batch.sums[chain.end][needed]
            terms.append((right[second] @ half.swapaxes())[pair, j, i])
        values = self._weights @ ExactArray.stack(terms)
        nonzero = values.nonzero().any(axis=0)
        places = np.array([batch.sets[needed[pair]], rows[pair, i, 0], columns[pair, 0, j]], np.int32)
        self._places.append(places[:, nonzero])
        self._values.append(values[self._powers, nonzero])

    def block(self) -> ExactBlock:
        sets, rows, columns = np.concatenate(self._places, axis=1)
        values = ExactArray.concatenate(self._values, axis=-1)
        return ExactBlock(self.labels, identity(len(self.labels)), sets, rows, columns, values)
