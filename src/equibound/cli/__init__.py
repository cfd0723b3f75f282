"""The command line. It turns arguments into a call of the library, and prints the result.

A command is a function with annotated parameters, in the module of the same name. It returns a *report*: its
answer as text and as JSON fields, with an exit status. The sentences and fields come from the library's
result, so most commands take only a few lines.

Read `hadamard.py` for a typical command, and then `app.py`, which lists the commands and runs one.
`declarations.py` turns annotations into Click's parameters, and `output.py` prints the report. `options.py`
declares the options that commands share, and a *group* of them reaches a command as one argument.
`parameters.py`, `kinds.py` and `certificate_file.py` hold further shared arguments. `progress.py` shows the
work under way, and `interruption.py` handles Ctrl-C.
"""

import gc
import os
import sys

from equibound.cli.interruption import INTERRUPTED, ignore_signals, unwind_on_signals, was_interrupted

_ALLOCATIONS_PER_COLLECTION = 50_000
"""At Python's default of 700, the imports alone set off many garbage collections, which find nothing."""


def main() -> None:
    try:
        unwind_on_signals()
        gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
        # BLAS has little to do here, and its idle threads would spin through the start-up.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        # Imported here, so that a Ctrl-C during start-up is handled too.
        from equibound.cli.app import run

        sys.set_int_max_str_digits(0)  # --max-digits is the limit here
        status = run(sys.argv[1:])
        ignore_signals()
    except BaseException:
        if not was_interrupted():
            raise
        status = INTERRUPTED
    gc.freeze()  # a last collection of garbage would add a tenth to a short command
    sys.exit(status)
