"""Newton's equations at an iterate. For a wanted sum D, and shares s and t of the residuals, they are

ΔX = Σ Δx_i F_i + s·(primal residual),    <F_i, ΔY> = t·(dual residual)_i,    ΔX + ΔY = D in the frame.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from equibound.sdp.backend import Array, BreakdownError
from equibound.sdp.iterate import Iterate, Point
from equibound.sdp.layout import Floats

_SHIFTS = (2, 7, 12, 18, 24)
"""Rounding and dependent constraints make the Schur complement singular. So its diagonal is raised
by 2^k units in the last place, for the first k of these that lets it be factored."""
_REFINEMENTS = 3
_AMPLE_REACH = 1.05
"""A reach beyond this is no better, since no step is longer than 1."""
_NEGLIGIBLE = 1e-7
"""Rounding errors in X are left alone while their entries in the frame are below this."""


class Pair(NamedTuple):
    """One number for each side."""

    primal: float
    dual: float


@dataclass(frozen=True)
class Direction:
    """A solution of Newton's equations, both in doubles in the frame and at the working precision."""

    primal: Floats
    """The change ΔX in the frame."""
    dual: Floats
    """The change ΔY in the frame."""
    reach: Pair
    """The steps at which X and Y would leave the cone."""
    shares: Pair
    """The shares of the two residuals that a whole step removes."""
    dx: Array
    unscaled_primal: Array
    """The change ΔX in the program's own coordinates."""
    scaled_dual: Array
    """The change ΔY in the coordinates of h. Only the direction that is taken needs to leave them."""

    @property
    def steps(self) -> Pair:
        return Pair(min(1.0, self.reach.primal), min(1.0, self.reach.dual))


class InaccurateError(BreakdownError):
    """Refinement does not converge. If the dual equations contradict each other, `dx` shows how."""

    def __init__(self, dx: Array) -> None:
        super().__init__("the direction is inaccurate")
        self.dx = dx


class NewtonSystem:
    def __init__(self, iterate: Iterate, leap: float = 1.0) -> None:
        """Factor the equations. For a step that multiplies μ by a tiny `leap`, even a tiny residual
        matters."""
        self._iterate, self._backend, self.frame = iterate, iterate.backend, iterate.frame
        schur = self._backend.schur(self.frame.h)
        solvers = (self._backend.solver(schur, self._backend.bits - shift) for shift in _SHIFTS)
        solver = next(filter(None, solvers), None)
        if solver is None:
            raise BreakdownError("the Schur complement is not positive definite")
        self._solver = solver
        self._scaled_residual = self.frame.scaled(iterate.primal_residual)
        is_rounding = iterate.point.primal_depth == math.inf
        self._has_residual = (
            not is_rounding or self._backend.largest(self._scaled_residual) > _NEGLIGIBLE * leap
        )

    def direction(self, wanted: Floats, shares: Pair) -> Direction:
        """Solve the equations for this wanted sum ΔX + ΔY."""
        backend, frame = self._backend, self.frame
        total = frame.unrotated(wanted)
        rest = backend.add(total, self._scaled_residual, -shares.primal) if self._has_residual else total
        dx = self._cancelling(self._excess(frame.unscaled(rest), shares))
        primal = backend.combine(dx)
        if self._has_residual:
            primal = backend.add(primal, self._iterate.primal_residual, shares.primal)
        scaled = frame.scaled(primal)
        change = frame.rotated(scaled)
        dual = frame.layout.add(wanted, change, -1)
        return self._measured(change, dual, shares, dx, primal, backend.add(total, scaled, -1))

    def curvature(self, direction: Direction) -> Floats:
        """Return the ΔX + ΔY whose first-order effect on X Y equals the second-order effect of this
        direction."""
        return self.frame.sum_for(self.frame.layout.symmetric_product(direction.primal, direction.dual))

    def blended(self, old: Direction, new: Direction) -> Direction:
        """Blend two directions with equal shares, so that each side reaches as far as it can.

        A side goes none, half, all or twice of the way from the old direction to the new. Any such blend
        still removes the same shares of the residuals.
        """
        primal, along, primal_reach = self._furthest(
            old.primal, new.primal, old.reach.primal, new.reach.primal
        )
        dual, across, dual_reach = self._furthest(old.dual, new.dual, old.reach.dual, new.reach.dual)
        return Direction(
            primal,
            dual,
            Pair(primal_reach, dual_reach),
            old.shares,
            self._between(old.dx, new.dx, along),
            self._between(old.unscaled_primal, new.unscaled_primal, along),
            self._between(old.scaled_dual, new.scaled_dual, across),
        )

    def refined(
        self, direction: Direction, tolerance: Fraction, frame_error: float
    ) -> tuple[Direction, Array]:
        """Refine a direction until its error moves the objective by less than `tolerance`, and is below
        `frame_error` in the frame. Return it together with its ΔY."""
        frame_tolerance = Fraction(frame_error) ** 2 * Fraction(2) ** self.frame.exponent
        errors: list[Fraction] = []
        while True:
            dual = self.frame.unscaled(direction.scaled_dual)
            excess = self._excess(dual, direction.shares)
            dx = self._cancelling(excess)
            error = max(
                self._iterate.weighed(excess) / tolerance, self._backend.dot(dx, excess) / frame_tolerance
            )
            if error <= 1:
                return direction, dual
            if len(errors) == _REFINEMENTS or (errors and error > errors[-1] / 2):
                raise InaccurateError(dx)
            errors.append(error)
            direction = self._moved(direction, dx)

    def stepped(self, direction: Direction, dual_change: Array, steps: Pair) -> Point:
        """Return the point after these steps along a refined direction."""
        backend, point = self._backend, self._iterate.point
        return replace(
            point,
            x=backend.add(point.x, direction.dx, steps.primal),
            primal=backend.add(point.primal, direction.unscaled_primal, steps.primal),
            dual=backend.add(point.dual, dual_change, steps.dual),
            primal_depth=_deepened(point.primal_depth, steps.primal * direction.shares.primal),
            dual_depth=_deepened(point.dual_depth, steps.dual * direction.shares.dual),
        )

    def _furthest(self, old: Floats, new: Floats, before: float, after: float) -> tuple[Floats, float, float]:
        """Return one side's best blend, the weight of the new change in it, and its reach."""
        blends = [(new, 1.0, after), (old, 0.0, before)]
        if after < _AMPLE_REACH:
            weight = 2.0 if after > before else 0.5
            change = self.frame.layout.add(old, self.frame.layout.add(new, old, -1), weight)
            blends.append((change, weight, self.frame.reach(change)))
        return max(blends, key=lambda blend: min(blend[2], _AMPLE_REACH))

    def _between(self, old: Array, new: Array, weight: float) -> Array:
        if weight in (0, 1):
            return new if weight else old
        return self._backend.add(old, self._backend.add(new, old, -1), weight)

    def _excess(self, dual: Array, shares: Pair) -> Array:
        """Return the amounts by which this ΔY overshoots the dual equations."""
        return self._backend.add(self._backend.inner(dual), self._iterate.dual_residual, -shares.dual)

    def _cancelling(self, excess: Array) -> Array:
        """Return the Δx whose effect on ΔY cancels this excess."""
        return self._backend.shifted(self._solver(excess), self.frame.exponent)

    def _moved(self, direction: Direction, dx: Array) -> Direction:
        """Add a correction to Δx, and keep the sum ΔX + ΔY as it is."""
        backend = self._backend
        primal = backend.combine(dx)
        scaled = self.frame.scaled(primal)
        change = self.frame.rotated(scaled)
        return self._measured(
            direction.primal + change,
            direction.dual - change,
            direction.shares,
            backend.add(direction.dx, dx),
            backend.add(direction.unscaled_primal, primal),
            backend.add(direction.scaled_dual, scaled, -1),
        )

    def _measured(self, primal: Floats, dual: Floats, shares: Pair, *precise: Array) -> Direction:
        return Direction(
            primal, dual, Pair(self.frame.reach(primal), self.frame.reach(dual)), shares, *precise
        )


def _deepened(depth: float, removed: float) -> float:
    return depth - math.log2(1 - removed) if removed < 1 else math.inf
