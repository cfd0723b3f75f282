"""One try at one interval of sizes M: climb through the methods, their blocks and the orders."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import inf

from equibound.bounds.climb import Budget, Step
from equibound.bounds.options import Options
from equibound.certificates.parametric.arcs import Arc
from equibound.certificates.parametric.intervals import Interval
from equibound.certificates.parametric.statement import Statement
from equibound.exact.arrays import ExactArray
from equibound.exact.formulas import VARIABLE, composed
from equibound.families.parametric.attempts import Obstacle, Proven, checked, steps_along
from equibound.families.parametric.intervals import substitution
from equibound.families.parametric.model import Model
from equibound.families.parametric.sparse.expansion import Expansion
from equibound.families.parametric.sparse.pieces import SparsePiece
from equibound.families.parametric.squares import piece_of
from equibound.limits import available_memory
from equibound.relaxations import cache, lean

_NINE_POINTS_MEMORY = 8 * 2**30
# In the axes of the large codes a true margin is not small, unless the method is about to fail.
_LEAST_MARGIN = Fraction(1, 2**24)
# With so few constraints, a stronger method costs less than a second piece.
_FEW_CONSTRAINTS = 10
_FAR_OUT = 2**64
_ZERO, _ONE = Fraction(0), Fraction(1)


def suits(statement: Statement, options: Options) -> bool:
    """Whether a statement about sizes is one for this search: it counts lines with a rational cosine."""
    cosine = statement.inner_products[-1](_ZERO)
    is_lines = len(statement.inner_products) == 2 and statement.is_symmetric and isinstance(cosine, Fraction)
    return is_lines and not options.signed and options.method.startswith(("auto", "count"))


def attempt(
    statement: Statement, interval: Interval, halvings: int, options: Options
) -> Proven | Obstacle | None:
    """Return a checked piece for the interval, or an obstacle, or None if the interval should be halved."""
    start, end = _ZERO if interval.high == inf else 1 / Fraction(interval.high), 1 / Fraction(interval.low)
    arc = Arc(statement, 1 / (start + (end - start) * VARIABLE), not start, True)
    tried, failing, seems_true = [], 1 / end, False
    budget = Budget(variables=5000 if available_memory() >= _NINE_POINTS_MEMORY else 1500)
    for step in steps_along(arc, 1 / end, options, budget):
        for variant in _with_few_blocks_first(step, arc):
            tried.append(str(variant))
            model = _model(statement, variant, options.threads)
            outcome = _with_model(model, arc, start, end)
            if isinstance(outcome, Proven):
                return outcome
            if outcome is None:
                seems_true = True
            else:
                failing = outcome
        if seems_true and model.constraints.count > _FEW_CONSTRAINTS:
            break
    return None if seems_true else Obstacle(failing, tuple(tried))


def _with_few_blocks_first(step: Step, arc: Arc) -> list[Step]:
    """Few blocks make a quick solve and a small file. A piece with all those of nine points is too large."""
    if not lean.applies(arc.labelling(_ONE), step.method):
        return [step]
    few = step._replace(only_shapes=lean.SHAPES & (step.only_shapes or lean.SHAPES), is_lean=True)
    return [few, step] if step.method.points < 9 else [few]


@lru_cache(maxsize=16)
def _model(statement: Statement, step: Step, threads: int | None) -> Model:
    """One model serves all intervals, so that its blocks are built once."""
    arc = Arc(statement, substitution(statement.range), statement.range.high_open, True)
    return Model(arc, step, threads)


def _orders(model: Model) -> range:
    """The powers of ε that the margin may have.

    If cliques of k lines come within one dimension of the bound, the margin is ε² times their share, or less.
    """
    cosine, dim = model.arc.statement.inner_products[1].rational(0), model.arc.statement.dim
    clique = (1 + cosine) / (2 * cosine)
    is_tight = clique.denominator == 1 and dim(1) - dim(0) == 1 - 1 / clique
    return range(int(clique) + 1 if is_tight else 2, model.step.method.points // 2 + 2)


def _with_model(model: Model, arc: Arc, start: Fraction, end: Fraction) -> Proven | Fraction | None:
    """Return a checked piece, or a size at which the model fails, or None if it holds at both ends."""
    on_arc = replace(model, arc=arc)
    if not model.constraints.count:
        return checked(on_arc, piece_of(on_arc, ()))
    for order in _orders(model):
        expansion = _expansion(model, order)
        sample, matrices = _sample(expansion, start)
        if matrices is None:
            continue
        # The sample is a proof already if the interval is a single size, or a ray that starts far enough out.
        is_far = not start and all(sample.seems_to_hold(matrices, end / k) for k in (1, 2, 8))
        suffices = is_far or start == end
        if suffices and (proven := checked(on_arc, piece_of(on_arc, sample.squares(matrices, end)))):
            return proven
        if _sample(expansion, end)[1] is None:
            return 1 / end
        piece = SparsePiece(expansion, start, end)
        matrices = _solution(piece, f"{model.arc.statement} {model.step!r} {order} {start} {end}")
        return None if matrices is None else checked(on_arc, piece_of(on_arc, piece.squares(matrices, end)))
    return 1 / start if start else _FAR_OUT / end


@lru_cache(maxsize=8)
def _expansion(model: Model, order: int) -> Expansion:
    return Expansion(model, composed(model.arc.statement.dim, 1 / VARIABLE), order)


def _sample(expansion: Expansion, epsilon: Fraction) -> tuple[SparsePiece, list[ExactArray] | None]:
    """The program for this ε alone, and its solution if there is one."""
    sample, model = SparsePiece(expansion, epsilon, epsilon or _ONE, is_sample=True), expansion.model
    return sample, _solution(sample, f"{model.arc.statement} {model.step!r} {epsilon}")


def _solution(piece: SparsePiece, subject: str) -> list[ExactArray] | None:
    """Solve and round. A long solve resumes from the checkpoint of this subject."""
    program = replace(piece.program, checkpoint=cache.checkpoint_path(subject.encode()))
    return next(program.solutions(_LEAST_MARGIN), None)
