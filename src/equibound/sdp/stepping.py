"""One iteration of the predictor-corrector method. μ is the mean eigenvalue of X Y, in the frame."""

import math
from fractions import Fraction

import numpy as np

from equibound.sdp.iterate import Frame, Iterate, Point
from equibound.sdp.layout import Floats
from equibound.sdp.newton import Direction, NewtonSystem, Pair

_HOLD = Fraction(1, 2)
"""<X, Y> is held at this share of the objective until the point is feasible."""
_FASTEST_RISE = Fraction(10)
"""One step aims to multiply μ by at most this."""
_AMBITION = 4
"""A direction tries to remove at most this many times the share of a residual that the predictor can."""
_CENTRING_POWER = 3
_HIGHEST_TARGET = 0.1
"""A step from a feasible point aims at no larger share of μ. A short predictor is due to a few eigenvalues,
which the correctors mend."""
_BAND = (0.5, 3.0)
"""A centrality corrector pulls the eigenvalues of X Y into this band around the target."""
_ASPIRATION = 0.3
"""A centrality corrector looks at the point that lies this much further than the step can go."""
_ROUGH = 1e-3
"""A centrality corrector needs its eigenvalues only to this tolerance."""
_GOOD_ENOUGH = 0.95
"""No further corrector is tried once the steps are this long."""
_ACCURACY = Fraction(1, 100)
"""The error allowed in a direction, as a share of the gap that it aims at."""
_FRAME_ERROR = 0.01
"""The error allowed in a direction, as a norm in the frame."""
_CAUTION = (0.75, 0.995)
"""The share of the way to the boundary that is taken on the shortest and on the longest steps."""


def step(iterate: Iterate, depth: float, correctors: int) -> Point:
    """Return the next point, after a predictor, a corrector and up to `correctors` centrality correctors.

    The gap is held up until each residual is gone or has shrunk by `depth` bits.
    """
    frame, point = iterate.frame, iterate.point
    system = NewtonSystem(iterate)
    mu = float(np.mean(frame.values**2))
    floor = mu * float(min(_least_complementarity(iterate, depth) / iterate.complementarity, _FASTEST_RISE))

    direction = _predictor(system, point, (floor / mu - 1) * frame.diagonal)
    predicted = float(np.multiply(*_stepped(frame, direction, direction.steps)).sum()) / frame.layout.order
    highest = _HIGHEST_TARGET if point.is_feasible else 1.0
    target = max(floor, mu * min(max(predicted / mu, 0.0) ** _CENTRING_POWER, highest))
    direction = _corrector(system, direction, target)
    for _ in range(correctors):
        if _progress(direction) > _GOOD_ENOUGH:
            break
        centred = system.blended(direction, _centred(system, direction, target))
        if _progress(centred) < 1.01 * _progress(direction):
            break
        direction = centred

    aim = iterate.complementarity * Fraction(min(max(target / mu, 0.01), 1))
    direction, dual_change = system.refined(
        direction, _ACCURACY * max(aim, iterate.dual_defect), _FRAME_ERROR
    )
    caution = _CAUTION[0] + (_CAUTION[1] - _CAUTION[0]) * min(direction.steps)
    steps = Pair(*(min(1.0, caution * reach) for reach in direction.reach))
    return system.stepped(direction, dual_change, steps)


def _least_complementarity(iterate: Iterate, depth: float) -> Fraction:
    """Return the least <X, Y> that a step may aim at, so that feasibility comes first.

    An infeasible point follows the path of a perturbed program. That program's optimum may be far from the
    true one, however small the residuals are, and from its boundary there is no way back.
    """
    point = iterate.point
    if min(point.primal_depth, point.dual_depth) < depth:
        return _HOLD * iterate.size
    defects = ((iterate.primal_defect, point.primal_depth), (iterate.dual_defect, point.dual_depth))
    defect = sum((defect for defect, reached in defects if reached < math.inf), Fraction(0))
    return _HOLD * defect * min(defect / iterate.complementarity, Fraction(1)) ** 2


def _predictor(system: NewtonSystem, point: Point, wanted: Floats) -> Direction:
    """Return the tangent of the path.

    Where a residual cuts the step short, the tangent asks for less of it, which leaves room for centring.
    """
    bold = system.direction(wanted, Pair(1.0, 1.0))
    sides = zip(bold.reach, (point.primal_depth, point.dual_depth), strict=True)
    shares = Pair(*(1.0 if depth == math.inf else min(1.0, _AMBITION * reach) for reach, depth in sides))
    return bold if shares == bold.shares else system.direction(wanted, shares)


def _corrector(system: NewtonSystem, predictor: Direction, target: float) -> Direction:
    """Return Mehrotra's corrector, with its second-order term damped if the whole of it does harm."""
    frame = system.frame
    centring = frame.layout.diagonal_matrix(target / frame.values - frame.values)
    curvature = system.curvature(predictor)
    whole = system.direction(centring - curvature, predictor.shares)
    if _progress(whole) > _progress(predictor) / 2:
        return whole
    damped = system.direction(centring - math.prod(predictor.steps) * curvature, predictor.shares)
    return max(whole, damped, key=_progress)


def _centred(system: NewtonSystem, direction: Direction, target: float) -> Direction:
    """Return Gondzio's corrector, which mends the outlying eigenvalues that cut the step short."""
    frame, layout = system.frame, system.frame.layout
    further = Pair(*(min(1.0, reach + _ASPIRATION) for reach in direction.reach))
    values, vectors = layout.eigen(layout.symmetric_product(*_stepped(frame, direction, further)), _ROUGH)
    low, high = (max(target, float(values.mean())) * edge for edge in _BAND)
    change = layout.composed(np.maximum(np.clip(values, low, high) - values, -high), vectors)
    wanted = layout.add(layout.add(direction.primal, direction.dual), frame.sum_for(change))
    return system.direction(wanted, direction.shares)


def _stepped(frame: Frame, direction: Direction, steps: Pair) -> tuple[Floats, Floats]:
    add, diagonal = frame.layout.add, frame.diagonal
    return add(diagonal, direction.primal, steps.primal), add(diagonal, direction.dual, steps.dual)


def _progress(direction: Direction) -> float:
    return math.sqrt(math.prod(direction.steps))
