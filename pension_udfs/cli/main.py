"""The entry point: runs a command, and turns a refusal into a message and exit code 2."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from pension_udfs.cli.arguments import parser
from pension_udfs.cli.output import tell
from pension_udfs.errors import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows console cannot show every name
    options = parser().parse_args(arguments)
    try:
        return int(import_module(f"pension_udfs.cli.{options.command}").execute(options))
    except InputError as error:
        tell(f"error: {error}")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        tell(f"error: {error.filename or 'a file'}: {error.strerror}")
    except MemoryError:
        tell("error: this needs more memory than is free")
    except ArithmeticError:
        tell("error: these inputs are too extreme to give a number")
    except KeyboardInterrupt:
        return 130
    return 2
