"""pension-udfs addin"""

from argparse import Namespace

from pension_udfs.cli.output import say
from pension_udfs.errors import InputError
from pension_udfs.excel.addin import build_addin
from pension_udfs.excel.doctor import diagnose
from pension_udfs.excel.installation import Machine, install, remove
from pension_udfs.saving import save
from pension_udfs.workbook.selftest import self_test_workbook

_SELF_TEST = "pension-udfs addin self-test test.xlsm"


def execute(options: Namespace) -> int:
    if options.action in ("build", "self-test"):
        suffix, make = (".xlam", build_addin) if options.action == "build" else (".xlsm", self_test_workbook)
        if options.file.suffix.lower() != suffix:
            raise InputError(f"{options.file}: must end in {suffix}")
        save(options.file, make(), options.force)
        say(f"Wrote {options.file}.")
        return 0
    machine = Machine.this()
    if options.action == "install":
        say(*(f"Wrote {path}" for path in install(machine, options.force)))
        say(f"Excel will use {machine.interpreter}. Restart Excel, and verify with: {_SELF_TEST}")
    elif options.action == "remove":
        say(*[f"Removed {path}" for path in remove(machine)] or ["Nothing was installed."])
    else:
        problems = list(diagnose(machine, options.workbooks))
        say(*problems or [f"Nothing is wrong with the files. To verify it in Excel: {_SELF_TEST}"])
        return int(bool(problems))
    return 0
