"""Programs in SDPA's formats: ours for other solvers, and anyone's for our solver."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, log10
from typing import TYPE_CHECKING, Unpack

from equibound.bounds.options import OptionKeywords, Options, takes_options
from equibound.errors import InputError
from equibound.exact.numbers import exact_text
from equibound.exact.parsing import (
    NumberLike,
    parse_angle_or_products,
    parse_dimension,
    parse_positive_integer,
)
from equibound.exports import exported
from equibound.formats.files import PathLike, check_writable, display_name
from equibound.formats.results import Result, counted
from equibound.relaxations import cache
from equibound.sdp import solver
from equibound.sdp.entries import Entries
from equibound.sdp.optimum import Optimum as Optimum
from equibound.sdp.program import Program
from equibound.sdp.scales import Scales
from equibound.sdp.sdpa import SdpaFile
from equibound.sdp.sdpa_writer import write_sdpa

if TYPE_CHECKING:
    from equibound.relaxations.plan import Plan

_SPARE_DIGITS = 32
"""The digits that are written beyond those that the value needs and a thin feasible set uses up."""


@dataclass(frozen=True)
class Export(Result):
    """What was written. Without `at_most`, the file's minimum times -unit is the relaxation's value."""

    variables: int
    block_sizes: tuple[int, ...]
    """The size of each block, which is negative for a diagonal one."""
    unit: int
    method: str
    degree: int
    form: str
    at_most: int | None = None
    """For a counting method: the bound that a positive minimum suggests."""
    file: str = "a file"

    claim = None

    @property
    def blocks(self) -> int:
        return len(self.block_sizes)

    def _sentences(self) -> Iterator[str]:
        yield (
            f"Wrote {self.method} at degree {self.degree} ({self.form} form) to {self.file}: "
            f"{counted(self.variables, 'variable')} and {counted(self.blocks, 'block')}."
        )
        if self.at_most is None:
            yield f"The relaxation's value is the file's minimum times -{exact_text(self.unit)}."
        else:
            size = counted(self.at_most + 1, "point")
            yield f"A positive minimum means, numerically, that no code has {size}."

    def _fields(self) -> dict[str, object]:
        names = ("variables", "block_sizes", "unit", "method", "degree", "form", "blocks", "at_most")
        return {name: getattr(self, name) for name in names}


@takes_options
def export(
    path: PathLike,
    *,
    dim: NumberLike,
    angle: NumberLike | None = None,
    inner_products: NumberLike | Iterable[NumberLike] | None = None,
    at_most: NumberLike | None = None,
    **options: Unpack[OptionKeywords],
) -> Export:
    """Write the program that `lines` or `code` would solve, in SDPA's sparse format.

    Args:
        path: The file to write.
        at_most: A counting method needs this bound: its program asks for a code with one point more.

    Returns:
        An `Export` with the number of `variables` and the `block_sizes` of the program.

    >>> export("las1.dat-s", angle="1/5", dim=23, method="las1").variables
    2
    """
    from equibound.bounds.choice import choose_plan

    products = parse_angle_or_products(
        angle, inner_products, "a program needs an angle or inner products; give exactly one of the two"
    )
    dimension, chosen = parse_dimension(dim), Options(**options)
    target = None if at_most is None else parse_positive_integer(at_most, "bound to prove")
    check_writable(path)
    plan = choose_plan(products, dimension, chosen)
    program, unit = _posed(plan, dimension, target, chosen.threads)
    method, form = str(plan.method), plan.alphabet.form
    comments = [
        f"Equibound: {method} at degree {plan.degree}, {form} form",
        f"dimension {exact_text(Fraction(dimension))}, inner products {', '.join(map(exact_text, products))}",
        f"the relaxation's value is the minimum times -2^{unit.bit_length() - 1}"
        if target is None
        else f"a positive minimum means that no code has {exact_text(target + 1)} points",
    ]
    digits = chosen.digits + _SPARE_DIGITS + ceil(Scales.of(Entries(program)).spread * log10(2))
    write_sdpa(path, program, digits, comments)
    sizes = (program.variables, program.block_sizes)
    return Export(*sizes, unit, method, plan.degree, form, target, display_name(path))


def _posed(plan: "Plan", dim: int, at_most: int | None, threads: int | None) -> tuple[Program, int]:
    """Return the program, and the factor that turns its optimum into the relaxation's value."""
    # These are imported here, since the command `solve` starts sooner without them.
    from equibound.bounds.counting.codes import Counting
    from equibound.bounds.optimum.estimate import scaled_program

    if not plan.method.counts:
        if at_most is not None:
            raise InputError(f"{plan.method} has one program for all sizes; leave out --at-most")
        scaled = scaled_program(plan, dim, threads)
        return scaled.program, scaled.unit
    if at_most is None:
        raise InputError(f"{plan.method} has a program for each size; name the bound with --at-most")
    counting = Counting(plan, dim, threads)
    if counting.is_settled_by_orbits(at_most + 1):
        raise InputError(f"the orbits alone settle this size for {plan.method}; use a smaller method")
    return counting.program(at_most + 1)[0], 1


@exported
def solve(
    path: PathLike, *, digits: int = Options.digits, threads: int | None = None, dense: bool = False
) -> Optimum:
    """Solve a semidefinite program numerically: minimise c·x subject to Σ x_i F_i - F_0 ⪰ 0.

    Args:
        path: A program in SDPA's sparse or dense format.
        dense: Read a file that fits both formats as dense.

    Returns:
        An `Optimum` with the `status` and the numerical `value`. Where a side has no interior, `interior`,
        `runs_off` and `value_is` say so, and what the value then means.

    >>> from pathlib import Path
    >>> _ = Path("small.dat-s").write_text("1\\n1\\n2\\n1\\n0 1 1 2 -1\\n1 1 1 1 1\\n1 1 2 2 1\\n")
    >>> print(solve("small.dat-s").value)
    1.0000000
    """
    options = Options(digits=digits, threads=threads)
    file = SdpaFile.read(path, bool(dense))
    settings = solver.Settings(
        gap=Fraction(1, 10 ** (options.digits + 2)),
        threads=options.threads,
        checkpoint=cache.checkpoint_path(os.fsencode(path)),
    )
    return Optimum._of(solver.solve(file.program, settings), options.digits, file.is_dense)
