"""The one climb through the methods: try the affordable ones by rising cost, until the question is settled.

A caller gives a `Question`, which estimates how large each program would be, a `Budget`, and a function that
attempts one `Step`. No choice depends on a clock, so the same call takes the same steps on every machine.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from math import inf
from typing import Generic, NamedTuple, TypeVar

from equibound.bounds.options import Options
from equibound.codes.alphabet import Alphabet
from equibound.codes.orbits import growth
from equibound.errors import LimitError
from equibound.harmonics.shapes import Shape
from equibound.limits import available_memory, current_limits
from equibound.relaxations.methods import Method
from equibound.relaxations.plan import Plan, Size

_Outcome = TypeVar("_Outcome")

# The number of points and the degree of each step, by rising cost.
_STEPS = ((2, 8), (3, 6), (4, 4), (4, 6), (5, 4), (6, 4), (7, 2), (8, 2), (6, 6), (7, 4), (8, 4), (9, 2))
_FULL_DEGREE = 6


class Step(NamedTuple):
    """A method at a degree."""

    method: Method
    degree: int
    only_shapes: frozenset[Shape] | None = None
    is_lean: bool = False
    """Whether the step has only the few blocks of `relaxations/lean.py`."""

    def __str__(self) -> str:
        return f"{self.method} at degree {self.degree}{' with few blocks' if self.is_lean else ''}"

    def plan(self, alphabet: Alphabet, dim: int) -> Plan:
        plan = Plan.of(alphabet, dim, self.method, self.degree, self.only_shapes)
        return (self.is_lean and plan.lean()) or plan

    def contains(self, other: "Step") -> bool:
        """Whether this step has every set and every shape of the other, and so costs at least as much."""
        return self.method.points >= other.method.points and self.degree >= other.degree


@dataclass(frozen=True)
class Budget:
    """What one step may cost, and which steps are worth their cost to the caller."""

    variables: float = inf
    work: float = inf
    """The multiplications in one iteration of the solver."""
    memory: float = inf
    """The estimated bytes. The user's limit on memory applies as well."""
    points: Collection[int] = range(2, 10)
    """The numbers of points that are tried. Three points stand in for four if those cost too much."""
    full_degree_points: int = 0
    """A method on at most this many points is so cheap that it starts at degree 6, and not below."""
    last: tuple[int, int] = _STEPS[-1]
    """The points and the degree of the step after which the climb ends."""


@dataclass(frozen=True)
class Question:
    """A question about codes with these inner products. A subclass may know its costs better."""

    alphabet: Alphabet
    counts: bool = True
    """Whether the code has one exact size, so that the counting methods apply."""

    def method(self, points: int) -> Method:
        """The strongest method on this many points that applies."""
        if self.counts:
            return Method("count", points)
        return {2: Method("las", 1), 3: Method("delta", 3)}.get(points) or Method("full", points)

    @property
    def full_degree(self) -> int:
        """The linear programming bounds need a degree of up to twice the number of inner products."""
        return max(_FULL_DEGREE, min(2 * len(self.alphabet.inner_products), current_limits().degree))

    def variables(self, points: int) -> float:
        """About how many orbits have this many points. It is infinite if no such method applies."""
        return growth(self.alphabet, 1, points)

    def size(self, step: Step) -> Size | None:
        """The estimated work and memory of a step, where they are known."""
        return None


@dataclass(frozen=True, kw_only=True)
class CodeQuestion(Question):
    """A question about codes in one dimension, whose orbits can be enumerated exactly."""

    dim: int

    def method(self, points: int) -> Method:
        # On two points, counting proves no more than Delsarte's linear program.
        return Method("las", 1) if points == 2 else super().method(points)

    def variables(self, points: int) -> float:
        smaller = Plan.of(self.alphabet, self.dim, self.method(points - 1), 0).orbits
        return int((smaller.sizes == points - 1).sum()) * growth(self.alphabet, points, points)

    def size(self, step: Step) -> Size:
        return step.plan(self.alphabet, self.dim).size


@dataclass(frozen=True)
class Climb(Generic[_Outcome]):
    """The steps that were attempted, in their order, and what came of each."""

    question: Question
    budget: Budget
    outcomes: dict[Step, _Outcome]
    is_settled: bool

    @property
    def last(self) -> _Outcome:
        """The outcome that settled the question, if any did."""
        return next(reversed(self.outcomes.values()))

    @property
    def failed(self) -> tuple[str, ...]:
        """The names of the steps that did not settle the question."""
        return tuple(map(str, self.outcomes))[: len(self.outcomes) - self.is_settled]

    def next_step(self) -> str:
        """The options that name a stronger counting method than any that was tried, and their cost."""
        top = max(self.outcomes, key=lambda step: (step.method.points, step.degree))
        method = Method("count", min(max(top.method.points + top.method.counts, 4), 9))
        method = top.method if top.is_lean else method
        is_too_large = not _has_few_variables(self.question, method.points, self.budget)
        before = self.question.size(top)
        if is_too_large and before and top.method.counts and top.degree < _FULL_DEGREE:
            method, is_too_large = top.method, False  # a higher degree is nearer, and its cost is known
        degree = top.degree + 2 if method == top.method and not top.is_lean else method.default_degree
        step = Step(method, degree, top.only_shapes)
        options = f"--method {method} --degree {step.degree}"
        if is_too_large:
            return f"{options}, with more than {self.budget.variables} variables"
        size = self.question.size(step)
        if size is None or before is None:
            return f"{options}, with about {self.question.variables(method.points)} variables"
        return (
            f"{options}, estimated at {size.variables} variables, {size.memory / 2**30:.2g} GB and "
            f"{max(size.work // max(before.work, 1), 1):,} times the work of {top}"
        )


def climb(
    question: Question,
    options: Options,
    budget: Budget,
    attempt: Callable[[Step], _Outcome],
    settles: Callable[[_Outcome], object] = bool,
) -> Climb[_Outcome]:
    """Attempt the affordable steps in turn, and stop at the first outcome that settles the question."""
    outcomes: dict[Step, _Outcome] = {}
    for step in affordable_steps(question, options, budget):
        outcomes[step] = attempt(step)
        if settles(outcomes[step]):
            return Climb(question, budget, outcomes, True)
    return Climb(question, budget, outcomes, False)


def affordable_steps(question: Question, options: Options, budget: Budget) -> Iterator[Step]:
    """Yield the steps within the budget by rising cost, and always at least one.

    A method that the options name is the only step, whatever it costs. A degree that they name replaces the
    degree of every step. A step's cost is estimated only once the step before it has been taken.
    """
    if options.method != "auto":
        yield named_step(options)
        return
    taken: list[Step] = []
    too_costly: list[Step] = []
    for points, degree in _STEPS[: _STEPS.index(budget.last) + 1]:
        step = _step(question, options, budget, points, degree)
        if points not in budget.points or step in taken or any(map(step.contains, too_costly)):
            continue
        if points == 9 and not _fits(question, step, budget):
            step = step._replace(is_lean=True)
        if points > 2 and not _fits(question, step, budget):
            too_costly.append(step)
            step = _step(question, options, budget, 3, _FULL_DEGREE)
            if taken and (points > 4 or 3 in budget.points or not _fits(question, step, budget)):
                continue
        taken.append(step)
        yield step


def named_step(options: Options) -> Step:
    """The step of options that name a method."""
    method = Method.named(options.method)
    return Step(
        method, method.default_degree if options.degree is None else options.degree, options.only_shapes
    )


def _step(question: Question, options: Options, budget: Budget, points: int, degree: int) -> Step:
    if options.degree is not None:
        degree = options.degree
    elif degree >= _FULL_DEGREE or points <= budget.full_degree_points:
        degree = max(degree, question.full_degree)
    return Step(question.method(points), degree, options.only_shapes)


def _fits(question: Question, step: Step, budget: Budget) -> bool:
    if not _has_few_variables(question, step.method.points, budget):
        return False
    try:
        size = question.size(step)
    except LimitError:  # the orbits turned out to be more than the user's limit allows
        return False
    return size is None or (
        size.work <= budget.work and size.memory <= min(budget.memory, available_memory())
    )


def _has_few_variables(question: Question, points: int, budget: Budget) -> bool:
    """Say whether the orbits of each size up to `points` are within the budget.

    The smaller sizes are asked first, since an estimate may enumerate the orbits of one point fewer.
    """
    try:
        return budget.variables == inf or all(
            question.variables(fewer) <= budget.variables for fewer in range(3, points + 1)
        )
    except LimitError:
        return False
