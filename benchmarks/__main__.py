"""Print timings as Markdown tables."""

import argparse
import platform
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import commands, digits, doubles, gram, programs
from equibound.limits import available_cores
from equibound.sdp.layout import instruction_set_for

PARTS = {
    "programs": [*programs.EXPORTED, *programs.SDPLIB],
    "doubles": [doubles.NAME],
    "digits": [*digits.SOLVES, *digits.ITERATIONS],
    "commands": list(commands.QUICK),
    "long": list(commands.LONG),
    "gram": ["gram"],
}
DEFAULT = ["programs", "doubles", "digits", "commands", "gram"]


def main() -> None:
    arguments = _parser().parse_args()
    names = [name for chosen in arguments.only or DEFAULT for name in PARTS.get(chosen, [chosen])]
    instructions = instruction_set_for([gram.SIZE], 1)
    print(f"{_processor()}, {available_cores()} cores, {instructions}, Python {platform.python_version()}.")
    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        sdplib, other, repeats = arguments.sdplib, arguments.against, arguments.repeats
        if chosen := [name for name in names if name in PARTS["programs"]]:
            programs.report(scratch, chosen, sdplib, arguments.peer, other, arguments.gmp, repeats)
        if doubles.NAME in names:
            doubles.report(scratch, other, repeats)
        if chosen := [name for name in names if name in PARTS["digits"]]:
            digits.report(scratch, chosen, sdplib, other, repeats)
        if chosen := [name for name in names if name in commands.COMMANDS]:
            commands.report(scratch, chosen, other, repeats)
    # Last, since a child's peak memory is never reported below that of this process.
    if "gram" in names:
        gram.report()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    names = list(dict.fromkeys([*PARTS, *chain(*PARTS.values()), *commands.COMMANDS]))
    parser.add_argument(
        "--only", choices=names, nargs="+", metavar="NAME", help=f"parts or single rows: {', '.join(names)}"
    )
    parser.add_argument(
        "--peer",
        type=_existing,
        action="append",
        default=[],
        metavar="PATH",
        help="an executable that takes SDPA's arguments; may be repeated",
    )
    parser.add_argument(
        "--gmp", action="store_true", help="add SDPA-GMP as a peer, which takes minutes a row"
    )
    parser.add_argument(
        "--against", type=_existing, metavar="PATH", help="another `equibound` to compare with"
    )
    parser.add_argument("--sdplib", type=_existing, metavar="FOLDER", help="where SDPLIB's .dat-s files are")
    parser.add_argument("--repeats", type=int, default=3, metavar="N", help="for whatever takes only seconds")
    return parser


def _existing(name: str) -> Path:
    if not (path := Path(name).expanduser().resolve()).exists():
        raise argparse.ArgumentTypeError(f"{name} does not exist")
    return path


def _processor() -> str:
    details = Path("/proc/cpuinfo")
    lines = details.read_text().splitlines() if details.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


main()
