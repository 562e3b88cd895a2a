"""pension-udfs addin"""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from pension_udfs.cli.output import say, tell, tell_notes
from pension_udfs.errors import InputError
from pension_udfs.excel.addin import build_addin
from pension_udfs.excel.defender import blocking_rules
from pension_udfs.excel.doctor import diagnose
from pension_udfs.excel.installation import Machine, install, remove
from pension_udfs.limits import MEGABYTE
from pension_udfs.saving import check_target, save


def execute(options: Namespace) -> int:
    actions: dict[str, Callable[[Namespace], int | None]] = {
        "build": _build,
        "self-test": _self_test,
        "bundle": _bundle,
        "install": _install,
        "remove": _remove,
        "doctor": _doctor,
    }
    return actions[options.action](options) or 0


def _write(options: Namespace, suffix: str, make: Callable[[], bytes], *sources: Path) -> None:
    if options.file.suffix.lower() != suffix:
        raise InputError(f"{options.file}: must end in {suffix}")
    check_target(options.file, options.force, sources)
    save(options.file, make(), options.force)
    say(f"Wrote {options.file}.")


def _build(options: Namespace) -> None:
    _write(options, ".xlam", build_addin)


def _self_test(options: Namespace) -> None:
    from pension_udfs.workbook.selftest import self_test_workbook

    _write(options, ".xlsm", self_test_workbook)


def _bundle(options: Namespace) -> None:
    from pension_udfs.excel.bundle.building import build_bundle

    _write(options, ".zip", lambda: build_bundle(options.python, _templates, tell), options.python)
    size = options.file.stat().st_size / MEGABYTE
    say(f"It takes {size:,.0f} MB. Its user unzips it and double-clicks Install.cmd.")


def _templates() -> dict[str, bytes]:
    from pension_udfs.cli.demo import FILES
    from pension_udfs.workbook.contents.entries import blank_contents
    from pension_udfs.workbook.writing import FORMULAS, FUNCTIONS, write_workbook

    blanks = {
        f"{name}{edition}": write_workbook(blank_contents(simple), edition)
        for name, simple in (("blank", False), ("simple-blank", True))
        for edition in (FORMULAS, FUNCTIONS)
    }
    return blanks | {name: make() for name, make in FILES.items()}


def _install(options: Namespace) -> None:
    machine = Machine.this()
    if machine.from_bundle:
        tell("Copying the program and trying it out. This can take a few minutes.")
    say(*(f"Wrote {path}" for path in install(machine, options.force)))
    interpreter = machine.interpreter_file.read_text("utf-16-le")
    say(f"Excel will use {interpreter}. Restart Excel, and verify with{_self_test_advice(machine)}")
    tell_notes(blocking_rules())


def _remove(options: Namespace) -> None:
    say(*[f"Removed {path}" for path in remove(Machine.this())] or ["Nothing was installed."])


def _doctor(options: Namespace) -> int:
    machine = Machine.this()
    problems = list(diagnose(machine, options.workbooks))
    healthy = "Nothing is wrong with the files, and Python answered a call through the DLL."
    say(*problems or [f"{healthy} Verify it in Excel with{_self_test_advice(machine)}"])
    return int(bool(problems))


def _self_test_advice(machine: Machine) -> str:
    return r" Templates\self-test.xlsm." if machine.from_bundle else ": pension-udfs addin self-test test.xlsm"
