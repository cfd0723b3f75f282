"""The dimension-free blocks on disk. Whatever goes wrong here costs time and nothing else.

An entry is a checksum, raw arrays, and a last line of JSON that indexes them. The checksum also covers the
version and the plan. No proof depends on an entry: the exact check computes its own blocks.
"""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import prod
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from equibound.errors import EquiboundError, OutputError
from equibound.exact.arrays import ExactArray
from equibound.exact.integers import Integers
from equibound.exact.numbers import exact_text
from equibound.exports import exported
from equibound.formats import files
from equibound.formats.results import Result, counted

if TYPE_CHECKING:
    from equibound.relaxations.blocks import ExactBlock
    from equibound.relaxations.plan import Plan

# Raise it when anything changes that a stored block depends on, such as the order of orbits or flags.
_VERSION = 3
# Smaller relaxations are built about as fast as they are read.
_FEWEST_ENTRIES = 20_000
_CAPACITY = 2**30
_DIGEST_SIZE = hashlib.sha256().digest_size
_BLOCKS, _CHECKPOINTS = "blocks-*.bin", "checkpoint-*"


@dataclass(frozen=True)
class CacheReport(Result):
    folder: Path
    entries: int
    size: int
    """The size of all entries together, in bytes."""
    cleared: bool = False
    claim = None

    def _sentences(self) -> Iterator[str]:
        contents = f"{counted(self.entries, 'file')} ({self.size / 2**20:.1f} MB)"
        yield f"Removed {contents} from {self.folder}" if self.cleared else f"{contents} in {self.folder}"

    def _fields(self) -> dict[str, object]:
        return {"folder": self.folder, "entries": self.entries, "size": self.size}


def folder() -> Path:
    if named := os.environ.get("EQUIBOUND_CACHE"):
        return Path(named).expanduser()
    from platformdirs import user_cache_path

    return user_cache_path("equibound")


@exported
def cache(*, clear: bool = False) -> CacheReport:
    """Report on the cache of built relaxations and checkpoints, on which no proof depends.

    Args:
        clear: Empty the cache, and report what it held.

    Returns:
        A report with the cache's `folder`, its number of `entries` and their `size` in bytes.

    >>> cache().size >= 0
    True
    """
    return _clear() if clear else _describe()


def _describe() -> CacheReport:
    sizes = [size for _, size in _entries()]
    return CacheReport(folder(), len(sizes), sum(sizes))


def _clear() -> CacheReport:
    """Remove Equibound's own files, and nothing else that the folder holds. Report what was removed."""
    entries = list(_entries())
    for path, _ in entries:
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise OutputError(f"cannot remove {path}: {error.strerror}; check its permissions") from None
    return CacheReport(folder(), len(entries), sum(size for _, size in entries), cleared=True)


def load(plan: Plan) -> tuple[ExactBlock, ...] | None:
    # These are imported here, since `solve` needs only a checkpoint and starts sooner without them.
    from equibound.relaxations.blocks import ExactBlock
    from equibound.relaxations.rows import Rows

    try:
        content = _path(plan).read_bytes()
    except OSError:
        return None
    body = memoryview(content)[_DIGEST_SIZE:]
    if content[:_DIGEST_SIZE] != _digest(plan, body):
        return None
    end = content.rindex(b"\n")
    index = json.loads(content[end:])
    arrays = (
        np.frombuffer(body, kind, prod(shape), at).reshape(shape) for kind, shape, at in index["arrays"]
    )

    def exact(denominator: str, radicand: int) -> ExactArray:
        numerators = tuple(Integers(next(arrays)) for _ in range(1 if radicand == 1 else 2))
        return ExactArray(numerators, int(denominator, 16), radicand)

    labels: dict[tuple[int, ...], Rows] = {}  # the parts of a split block share theirs
    blocks = []
    for pin, shape, fields in index["blocks"]:
        owners, sets, rows, columns = (next(arrays) for _ in range(4))
        vectors, basis, values = (exact(*field) for field in fields)
        shared = labels.setdefault((pin, *shape), Rows(plan.flags[pin], tuple(shape), owners, vectors))
        blocks.append(ExactBlock(shared, basis, sets, rows, columns, values))
    return tuple(blocks)


def store(plan: Plan, blocks: tuple[ExactBlock, ...]) -> None:
    if plan.size.entries < _FEWEST_ENTRIES:
        return
    body = bytearray()
    index: dict[str, list[Any]] = {"arrays": [], "blocks": []}
    for block in blocks:
        exact = (block.labels.vectors, block.basis, block.values)
        fields = [(hex(array.denominator), array.radicand) for array in exact]
        index["blocks"].append((plan.flags.index(block.labels.flags), block.labels.shape, fields))
        arrays: list[NDArray[Any]] = [block.labels.owners, block.sets, block.rows, block.columns]
        for array in arrays + [part.items for numbers in exact for part in numbers.numerators]:
            index["arrays"].append((array.dtype.str, array.shape, len(body)))
            body += array.tobytes() + bytes(-array.nbytes % 8)  # limbs must stay aligned
    body += b"\n" + json.dumps(index).encode()
    with suppress(OSError, EquiboundError):
        folder().mkdir(parents=True, exist_ok=True)
        files.write_bytes(_path(plan), _digest(plan, memoryview(body)) + body)
        _drop_oldest()


def _drop_oldest() -> None:
    size = 0
    for path in sorted(folder().glob(_BLOCKS), key=os.path.getmtime, reverse=True):
        size += path.stat().st_size
        if size > _CAPACITY:
            path.unlink()


def _digest(plan: Plan, body: memoryview) -> bytes:
    digest = hashlib.sha256(key(plan).encode())
    digest.update(body)
    return digest.digest()


def key(plan: Plan) -> str:
    products = ",".join(map(exact_text, plan.alphabet.inner_products))
    shapes = None if plan.only_shapes is None else sorted(plan.only_shapes)
    step = f"{plan.method} {plan.degree} {shapes} {plan.is_lean}"
    return f"{_VERSION} {products} {plan.alphabet.form} {plan.rank} {step}"


def _path(plan: Plan) -> Path:
    return _named(_BLOCKS, key(plan).encode())


def checkpoint_path(subject: bytes) -> Path:
    """Where a solve of this subject keeps its checkpoint, so that `clear` finds it."""
    return _named(_CHECKPOINTS, subject)


def _named(kind: str, subject: bytes) -> Path:
    return folder() / kind.replace("*", hashlib.sha256(subject).hexdigest()[:32])


def _entries() -> Iterator[tuple[Path, int]]:
    for kind in (_BLOCKS, _CHECKPOINTS):
        for path in folder().glob(kind):
            with suppress(OSError):  # another process may have removed it
                yield path, path.stat().st_size
