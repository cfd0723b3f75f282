"""A relaxation along an arc, and what it says at a single point of it. Nothing here is a proof."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import ceil

import numpy as np

from equibound import progress
from equibound.bounds.climb import Step
from equibound.bounds.counting.margins import Margin, find_margin, margin_program
from equibound.bounds.optimum.scaling import balancing_exponents
from equibound.certificates.parametric.arcs import Arc
from equibound.certificates.parametric.constraints import Constraints
from equibound.certificates.parametric.kernels import least_dimension
from equibound.codes.alphabet import Pattern, size_of
from equibound.codes.flags import Flags
from equibound.codes.labels import BorderedFlags
from equibound.codes.orbits import Orbits
from equibound.exact.arrays import ExactArray
from equibound.harmonics.shapes import Shape, shapes_up_to
from equibound.relaxations import lean
from equibound.relaxations.blocks import ExactBlock
from equibound.relaxations.symmetry import split_blocks

CLEAR_MARGIN = Fraction(1, 2**22)
"""A margin that a solve in doubles still resolves, so that a large program stays quick."""


@dataclass(frozen=True, eq=False)
class Model:
    """One method at one degree, for the statement along one arc."""

    arc: Arc
    step: Step
    threads: int | None = None

    @cached_property
    def orbits(self) -> Orbits:
        return self.arc.orbits(self.step.method.points)

    @cached_property
    def constraints(self) -> Constraints:
        method = self.step.method
        return Constraints.of(self.arc.labelling(Fraction(1)), self.orbits, method.points, method.counts)

    def blocks(self, z: Fraction) -> list[ExactBlock]:
        """The blocks at z, split by symmetry. Each has a matrix for each constraint, and no null vector."""
        labelling, weights = self.arc.labelling(z), self.constraints.weights(self.arc.size(z))
        blocks = []
        for flags, shapes in self._layout:
            moved = replace(flags, alphabet=labelling)
            for part in split_blocks(moved, shapes, self.orbits.patterns, self.arc.dim(z)):
                blocks.append(self.summed(part, weights).without_null_space(self.constraints.count))
        return [block for block in blocks if block.size]

    @cached_property
    def free_blocks(self) -> list[ExactBlock]:
        """For constant inner products: the blocks of the orbits S, for all dimensions at once.

        They are those in which two flags can cover all the points of the method.
        """
        points, sets = self.step.method.points, self.orbits.patterns
        layout = [(flags, shapes) for flags, shapes in self._layout if flags.pins + 2 * flags.free == points]
        blocks: list[ExactBlock] = []
        with progress.task(f"Building {self.step.method}", len(layout)) as advance:
            for flags, shapes in layout:
                # The file of a piece holds every G whole, so even a small block is worth splitting.
                blocks += split_blocks(flags, shapes, sets, None, finely=True)
                advance(f"{len(blocks)} blocks")
        return blocks

    def summed(self, block: ExactBlock, weights: ExactArray) -> ExactBlock:
        return block.substituted(self.constraints.sets, self.constraints.sums, weights)

    def margin(self, z: Fraction, to_end: Fraction, centred: bool = False) -> tuple[list[ExactBlock], Margin]:
        """Return the blocks at z and their margin, which may shrink like a power of `to_end`.

        That is the distance to an open end of the arc, or 1 if none is near.
        """
        blocks, count = self.blocks(z), self.constraints.count
        exponents = [balancing_exponents(block, np.zeros(count, np.int64)) for block in blocks]
        program = margin_program(blocks, exponents, count)
        # A smaller margin counts as none.
        least = to_end**2 / (2**20 * ceil(self.arc.size(z)) ** ((self.step.method.points + 1) // 2))
        return blocks, find_margin(program, exponents, least, threads=self.threads, centred=centred)

    @cached_property
    def _layout(self) -> list[tuple[Flags, list[Shape]]]:
        """The flags around each pinned tuple, and their shapes."""
        method, degree, only_shapes, is_lean = self.step
        rank = sum(self.arc.is_nonnegative(self.arc.dim - r) for r in range(1, method.points + 1))
        layout = []
        for pinned in self.orbits.patterns:
            pins, free = size_of(pinned), method.free_points(size_of(pinned))
            # With counting, flags that leave a point spare add nothing where that point can be pinned.
            is_implied = method.counts and (method.points - pins) % 2 and rank == method.points
            if pins > method.pins or is_implied or (is_lean and not lean.keeps_pin(method, pinned)):
                continue
            levels = list(self._flags(pinned, free))
            patterns = levels[-1] if method.counts else [flag for level in levels for flag in level]
            if not patterns:
                continue
            every = BorderedFlags(self.arc.labelling(Fraction(1)), pinned, tuple(patterns))
            for flags in lean.flag_lists(every) if is_lean else [every]:
                shapes = [
                    shape
                    for shape in shapes_up_to(degree, flags.free)
                    if least_dimension(pins, shape) <= rank
                    and (only_shapes is None or shape in only_shapes)
                    and (not is_lean or lean.keeps_shape(flags, shape))
                ]
                if shapes:
                    layout.append((flags, shapes))
        return layout

    def _flags(self, pinned: Pattern, free: int) -> Iterator[list[Pattern]]:
        """Yield the possible flags around a pinned tuple, in one list for each number of free points."""
        search, possible, level = self.arc.labelling(Fraction(1)).search, set(self.orbits.patterns), [pinned]
        yield level
        for _ in range(free):
            longer = {flag for pattern in level for flag in search.extensions(pattern, size_of(pinned))}
            yield (level := sorted(flag for flag in longer if search.canonical(flag, 0) in possible))
