"""An interior point, what is measured at it, and the coordinates in which it looks like the identity."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from equibound.sdp.backend import Array, Backend, BreakdownError
from equibound.sdp.layout import Floats

_TOLERANCE = 1e-14
"""The relative error of the frame's eigenvectors. It limits how far the endgame can leap."""
_SHARP_BITS = 4
"""By how many bits the distance of X and Y from the boundary of the cone must exceed their rounding."""


@dataclass(frozen=True)
class Point:
    x: Array
    primal: Array
    """The matrix X, which equals Σ x_i F_i - F_0 once the point is feasible."""
    dual: Array
    """The matrix Y."""
    primal_depth: float = 0.0
    """By how many bits the primal residual has shrunk since the start; infinite once it is removed."""
    dual_depth: float = 0.0
    centrings: int = 0
    """The endgame's steps since it began or since its last leap, which counts as one. It is zero before the
    endgame."""
    endgame_exponent: float = math.inf
    """The endgame may start only where log2 μ is at most this."""

    @property
    def is_feasible(self) -> bool:
        return self.primal_depth == self.dual_depth == math.inf


def binary_exponent(number: Fraction) -> int:
    """Return log2 |number|, to within one."""
    return number.numerator.bit_length() - number.denominator.bit_length()


class Iterate:
    """A point with its objectives, residuals and frame, at a backend's precision.

    It raises `BreakdownError` unless X and Y are clearly positive definite at that precision.
    """

    def __init__(self, backend: Backend, point: Point) -> None:
        x, primal, dual = map(backend.adopt, (point.x, point.primal, point.dual))
        self.backend, self.point = backend, replace(point, x=x, primal=primal, dual=dual)
        self.primal_value = backend.dot(backend.objective, x)
        self.dual_value = backend.dot(backend.constant, dual)
        self.size = max(abs(self.primal_value), abs(self.dual_value))
        self.complementarity = backend.dot(primal, dual)
        self.mu = self.complementarity / backend.layout.order
        terms = backend.dot(backend.absolute(primal), backend.absolute(dual)) + self.size
        if terms >= self.mu * (1 << backend.bits - _SHARP_BITS):
            raise BreakdownError("rounding blurs the point")
        self.blur = float(terms / self.mu / (1 << backend.bits))
        """The rounding errors of X and Y, as a share of their distance from the boundary of the cone."""
        factor = backend.cholesky(dual)
        if factor is None:
            raise BreakdownError("Y has left the cone")
        self.dual_factor, self.frame = factor, Frame(backend, primal, factor, self.mu)
        self.primal_residual = backend.add(backend.add(backend.combine(x), backend.constant, -1), primal, -1)
        self.dual_residual = backend.add(backend.objective, backend.inner(dual), -1)
        # primal value - dual value = <X, Y> + <primal residual, Y> + x·(dual residual)
        self.primal_defect = abs(backend.dot(self.primal_residual, dual))
        self.dual_defect = self.weighed(self.dual_residual)
        self.gap = self.complementarity + self.primal_defect + self.dual_defect

    def weighed(self, dual_residual: Array) -> Fraction:
        """Return how far a dual residual r could move the objective, which is Σ |x_i| |r_i|."""
        backend = self.backend
        return backend.dot(backend.absolute(self.point.x), backend.absolute(dual_residual))


class Frame:
    """Nesterov and Todd's scaling: coordinates in which X/2^exponent and Y are one diagonal matrix Λ ≈ I.

    There everything is well conditioned, so doubles are enough to choose a direction and a step. Only the
    triangular h needs the working precision: the coordinates are those of o h X hᵀ oᵀ, with o orthogonal.

    With Y = rᵀr and r X rᵀ/2^exponent = qᵀΛ²q, factor qᵀΛ⁻¹q = cᵀc. Then h = c r and o = √Λ q cᵀ.
    """

    def __init__(self, backend: Backend, primal: Array, r: Array, mu: Fraction) -> None:
        self._backend, self.layout, self.exponent = backend, backend.layout, binary_exponent(mu) // 2 * 2
        layout = self.layout
        scaled = backend.to_floats(backend.shifted(backend.congruence(r, primal), -self.exponent))
        squares, q = layout.eigen(scaled, _TOLERANCE)
        if not squares.min() > 0:
            raise BreakdownError("X has left the cone")
        self.values: Floats = np.sqrt(squares)
        c = layout.cholesky(layout.composed(1 / self.values, q))
        if c is None:
            raise BreakdownError("the point is too far from the central path")
        roots = np.sqrt(self.values)
        self.h = backend.product(backend.from_floats(c), r)
        self._small_h = backend.shifted(self.h, -self.exponent // 2)
        row_roots, column_roots = roots[layout.row], roots[layout.column]
        self._rotation = layout.product(q * row_roots, c[layout.transposed])
        self._weights = 1 / (row_roots * column_roots)
        self._over_means: Floats = 2 / (row_roots**2 + column_roots**2)
        self.diagonal = layout.diagonal_matrix(self.values)

    def scaled(self, primal: Array) -> Array:
        """Take a primal matrix to the coordinates of h."""
        return self._backend.congruence(self._small_h, primal)

    def unscaled(self, dual: Array) -> Array:
        """Take a dual matrix back from the coordinates of h."""
        return self._backend.congruence(self.h, dual, transposed=True)

    def rotated(self, matrix: Array) -> Floats:
        """Take a matrix from the coordinates of h to those of Λ."""
        return self.layout.congruence(self._rotation, self._backend.to_floats(matrix))

    def unrotated(self, floats: Floats) -> Array:
        """Take a matrix from the coordinates of Λ to those of h."""
        return self._backend.from_floats(self.layout.congruence(self._rotation, floats, transposed=True))

    def sum_for(self, product_change: Floats) -> Floats:
        """Return the ΔX + ΔY that makes this change to the symmetric part of X Y, to first order."""
        return product_change * self._over_means

    def reach(self, change: Floats) -> float:
        """Return the largest step, up to 2, for which Λ + step·change ⪰ 0."""
        return -1 / self.layout.arithmetic.least_eigenvalue(change, self._weights)
