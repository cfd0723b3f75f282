"""The native Gram product beside the core's peak of fused multiply-adds, both on one thread."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.measuring import print_table, timed
from equibound.sdp import _arithmetic

SIZE = 64
# The number of matrices, and the most words in a number. The larger product is like those of `count9`.
_CASES = ((512, 3), (2048, 1))
# The vector operations in one term. Those of longer numbers include the additions that make the sum exact.
_OPERATIONS = {"float64": 1, "double-double": 6, "triple-double": 17}
_ROUNDS = 2 * 10**6
_REPEATS = 15


def report() -> None:
    header = (
        "instructions",
        "matrices",
        "precision",
        "terms per second",
        "operations per term",
        "peak",
        "share of the peak",
    )
    names = [name for name in _arithmetic.instruction_sets() if name != "portable"] or ["portable"]
    rows = (row for name in names for case in _CASES for row in _rows(name, *case))
    print_table("The Gram product", header, rows)
    print(
        "\nThe peak is the measured rate of fused multiply-adds in registers. The product is the whole Schur "
        f"complement of the matrices in a block of {SIZE} rows: the terms counted are those of its "
        "upper triangle and those that scale the matrices, which use the same inner loop."
    )


def _rows(instructions: str, variables: int, most_words: int) -> Iterator[tuple[object, ...]]:
    generator = np.random.default_rng(0)
    rows, columns = np.triu_indices(SIZE)
    terms = len(rows) * variables * (variables + 1 + SIZE * 2) // 2
    pattern = _arithmetic.Pattern(
        _arithmetic.Blocks([SIZE], 1, instructions),
        variables,
        np.array([0, variables]),
        np.arange(variables, dtype=np.int32),
        np.arange(variables + 1) * len(rows),
        np.tile(rows * SIZE + columns, variables).astype(np.int32),
    )
    for words, (name, operations) in enumerate(list(_OPERATIONS.items())[:most_words], 1):
        sizes = 2.0 ** (-53 * np.arange(words)[:, None])
        matrices = _arithmetic.Matrices(
            pattern, generator.normal(size=(words, variables * len(rows))) * sizes
        )
        h = np.triu(generator.normal(size=(words, SIZE, SIZE))).reshape(words, -1) * sizes
        count, idle = timed(partial(_arithmetic.saturate, instructions, _ROUNDS), _REPEATS)
        _, seconds = timed(partial(matrices.schur, h), _REPEATS // words**2 + 1)
        rate, peak = terms / seconds, count / idle
        share = f"{rate * operations / peak:.0%}"
        yield instructions, variables, name, f"{rate:.3g}", operations, f"{peak:.3g}", share
