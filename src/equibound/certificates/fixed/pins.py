"""The pins, flags and matrices of a certificate, as its file holds them. They are not yet validated."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import gcd
from typing import Any

from equibound.certificates import reading
from equibound.certificates.proof import InvalidProof
from equibound.codes.alphabet import Gram
from equibound.exact.arrays import ExactArray
from equibound.exact.numbers import Number, exact_text
from equibound.harmonics.shapes import Shape, dimension
from equibound.relaxations.rows import Rows


@dataclass(frozen=True)
class Row:
    """One row of a block: a flag's index, and a vector in the tableau basis.

    Its row of the matrix R is `scale` times `factor`, continued by zeros.
    """

    flag: int
    vector: tuple[int, ...]
    scale: Fraction
    factor: tuple[int, ...]

    def to_fields(self) -> dict[str, Any]:
        return {
            "flag": str(self.flag),
            "vector": texts(self.vector),
            "scale": exact_text(self.scale),
            "factor": texts(self.factor),
        }

    @staticmethod
    def from_fields(fields: Any) -> "Row":
        scale = reading.number(reading.field(fields, "scale"), "scale")
        if not isinstance(scale, Fraction):
            raise InvalidProof('"scale" must be rational')
        vector, factor = (reading.integers_field(fields, name) for name in ("vector", "factor"))
        return Row(reading.integer_field(fields, "flag"), vector, scale, factor)


@dataclass(frozen=True)
class Factor:
    """The matrix R of one block F = R Rᵀ."""

    shape: Shape
    rows: tuple[Row, ...]

    @staticmethod
    def of(labels: Rows, matrix: ExactArray) -> "Factor":
        """Write down a rational matrix R that has one row for each label. Rows of zeros are left out."""
        rows = []
        vectors, (numerators,) = labels.vectors.numerators[0].objects(), matrix.numerators
        for flag, vector, entries in zip(
            labels.owners.tolist(), vectors, numerators.objects().tolist(), strict=True
        ):
            while entries and not entries[-1]:
                entries.pop()
            if divisor := gcd(*entries):
                length = dimension(labels.shape, labels.flags.free_counts[flag])
                scale = Fraction(divisor, matrix.denominator)
                rows.append(Row(flag, tuple(vector[:length]), scale, tuple([x // divisor for x in entries])))
        return Factor(labels.shape, tuple(rows))

    def to_fields(self) -> dict[str, Any]:
        return {"shape": texts(self.shape), "rows": [row.to_fields() for row in self.rows]}

    @staticmethod
    def from_fields(fields: Any) -> "Factor":
        rows = tuple(map(Row.from_fields, reading.list_field(fields, "rows")))
        return Factor(reading.integers_field(fields, "shape"), rows)


@dataclass(frozen=True)
class Pin:
    """A pinned tuple, the flags around it, and its blocks."""

    gram: Gram
    flags: tuple[Gram, ...]
    blocks: tuple[Factor, ...]

    def to_fields(self) -> dict[str, Any]:
        return {
            "gram": [texts(row) for row in self.gram],
            "flags": [[texts(row) for row in flag] for flag in self.flags],
            "blocks": [block.to_fields() for block in self.blocks],
        }

    @staticmethod
    def from_fields(fields: Any) -> "Pin":
        return Pin(
            reading.matrix(reading.field(fields, "gram"), "gram"),
            tuple(reading.matrix(flag, "flags") for flag in reading.list_field(fields, "flags")),
            tuple(map(Factor.from_fields, reading.list_field(fields, "blocks"))),
        )


def texts(numbers: Iterable[Number | int]) -> list[str]:
    numbers = tuple(numbers)
    try:
        return list(map(str, numbers))
    except ValueError:  # Python refuses to write an integer of thousands of digits
        return list(map(exact_text, numbers))
