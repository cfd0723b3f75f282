"""Whether a code of exactly M points can exist."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import comb

import numpy as np

from equibound.bounds.counting.coarse import coarse_rounding
from equibound.bounds.counting.margins import Margin, find_margin, margin_program
from equibound.bounds.optimum.estimate import Ending
from equibound.bounds.optimum.scaling import balancing_exponents
from equibound.bounds.rounding import first_valid, pins_of
from equibound.certificates.fixed.certificate import CountingCertificate
from equibound.certificates.fixed.flat import counting_certificate
from equibound.certificates.fixed.pins import Pin
from equibound.codes.subsets import Subsets
from equibound.exact.arrays import ExactArray
from equibound.exact.integers import Indices
from equibound.relaxations import cache
from equibound.relaxations.blocks import ExactBlock
from equibound.relaxations.builder import Relaxation, build
from equibound.relaxations.plan import Plan
from equibound.sdp.program import OnDemand, Program


@dataclass(eq=False)
class Counting:
    """A counting method in one dimension. Its variables are the shares of the orbits of the largest sets."""

    plan: Plan
    dim: int
    threads: int | None = None
    row_exponents: list[Indices] = field(default_factory=list)
    """The powers of two that balance each block's rows.

    They are fixed at the first size, so that the margins of different sizes are comparable.
    """

    @cached_property
    def relaxation(self) -> Relaxation:
        return build(self.plan, self.dim)

    @cached_property
    def subsets(self) -> Subsets:
        return Subsets.of(self.plan.alphabet, self.plan.orbits, self.plan.method.points)

    @cached_property
    def lean(self) -> "Counting | None":
        """The same method with few of its blocks and rows, where such a choice is known."""
        plan = self.plan.lean()
        return Counting(plan, self.dim, self.threads) if plan else None

    def blocks(self, size: int) -> Sequence[ExactBlock]:
        """The blocks for a code of this size, with the shares x_T as their variables.

        They are several times as large as the relaxation's own, so each is computed whenever it is needed.
        """
        return self._in_shares(self.relaxation.blocks, size)

    def program(self, size: int) -> tuple[Program, list[Indices]]:
        variables = len(self.subsets.top_orbits)
        if list(map(len, self.row_exponents)) != [block.size for block in self.relaxation.blocks]:
            diagonals = self._in_shares([block.diagonal() for block in self.relaxation.blocks], size)
            self.row_exponents = [balancing_exponents(d, np.zeros(variables, np.int64)) for d in diagonals]
        return margin_program(self.blocks(size), self.row_exponents, variables), self.row_exponents

    def margin(self, size: int, accuracy: Fraction = Fraction(1, 2)) -> Margin:
        checkpoint = cache.checkpoint_path(f"{cache.key(self.plan)} {self.dim:x} {size:x}".encode())
        return find_margin(*self.program(size), self._least_margin(size), accuracy, self.threads, checkpoint)

    def exclude(self, size: int) -> tuple[Ending, CountingCertificate | None]:
        """Return how the solve ended, and a checked certificate that no code has this size, if any.

        The lean plan is tried first. The other blocks are built only if it fails.
        """
        if self.is_settled_by_orbits(size):
            return Ending.OPTIMAL, first_valid([self._certificate(size, ())])
        if self.lean and (certificate := self.lean.exclude(size)[1]):
            return Ending.OPTIMAL, certificate
        margin = self.margin(size)
        certificate = self.certify(size, margin) if margin.is_positive else None
        is_stalled = certificate is None and (margin.is_stalled or margin.is_positive)
        return Ending.STALLED if is_stalled else Ending.OPTIMAL, certificate

    def is_settled_by_orbits(self, size: int) -> bool:
        """Whether the orbits decide this size: they are its codes, or none has the method's points."""
        return size <= self.subsets.points or not len(self.subsets.top_orbits)

    def certify(self, size: int, margin: Margin) -> CountingCertificate | None:
        """Round a positive margin's solution ever more finely, until a certificate passes the exact check."""
        blocks = self.relaxation.blocks
        roundings = chain(
            coarse_rounding(blocks, self.subsets, self._weights(size), margin), margin.roundings()
        )
        pins = (pins_of(blocks, matrices) for matrices in roundings)
        return first_valid(self._certificate(size, each) for each in pins)

    def _weights(self, size: int) -> ExactArray:
        return self.subsets.weights(size) * Fraction(1, comb(size, self.subsets.points))

    def _in_shares(self, blocks: Sequence[ExactBlock], size: int) -> Sequence[ExactBlock]:
        subsets, weights = self.subsets, self._weights(size)
        return OnDemand(len(blocks), lambda i: blocks[i].substituted(subsets.sets, subsets.tops, weights))

    def _least_margin(self, size: int) -> Fraction:
        """A smaller margin counts as none.

        The margins of true proofs were seen to shrink no faster than that for all blocks. A lean plan gives
        up sooner, since the last digits cost the most.
        """
        return Fraction(1, size ** (self.subsets.points // 2 + 1) * (1 if self.plan.is_lean else 2**20))

    def _certificate(self, size: int, pins: tuple[Pin, ...]) -> CountingCertificate:
        return counting_certificate(self.plan.alphabet, self.dim, size - 1, pins, self.plan.method.points)
