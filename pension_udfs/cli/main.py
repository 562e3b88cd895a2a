"""The entry point: runs a command, and turns a refusal into a message and exit code 2."""

import atexit
import gc
import io
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module

from pension_udfs.cli.arguments import parser
from pension_udfs.cli.output import tell
from pension_udfs.errors import InputError

# Nearly all that these make is one workbook, which is in use until they end.
_WITHOUT_GARBAGE = ("new", "run", "recalc")


def execute(options: Namespace) -> int:
    return int(import_module(f"pension_udfs.cli.{options.command}").execute(options))


def refusal(error: Exception) -> str | None:
    """What to tell the user of a failure that their input or their machine caused. None for a fault of ours."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename or 'a file'}: {error.strerror}"
    if isinstance(error, MemoryError):
        return "this needs more memory than is free"
    if isinstance(error, ArithmeticError):
        return "these inputs are too extreme to give a number"
    return None


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows console cannot show every name
    options = parser().parse_args(arguments)
    if arguments is None and options.command in _WITHOUT_GARBAGE:  # the process is ours alone
        gc.disable()
        atexit.register(gc.freeze)  # or Python would still search it all on its way out
    try:
        return execute(options)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        if (cause := refusal(error)) is None:
            raise
        tell(f"error: {cause}")
        return 2
