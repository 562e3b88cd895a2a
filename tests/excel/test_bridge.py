"""Bridge.bas in the interpreter, with the DLL, the settings folder and the clock replaced."""

import pytest
from pytest import approx

from pension_udfs.excel.dll import ComError
from tests.support.vba import excel_with_bridge

DOCTOR = "Double-click Check.cmd, or run: pension-udfs addin doctor"
# As the real DLL and server word them; tests/windows/test_installation.py meets the real ones.
EXITS = 'Python process exited before it was possible to create the interface object.\nCommand: "x"\nWorking Dir: y'
NO_NUMPY = "ModuleNotFoundError: No module named 'numpy'\n    import numpy\n  File \"x.py\", line 1"


class Python:
    def __init__(self, failing):
        self.failing, self.failures = failing, 0

    def fail_at(self, step, message):
        if self.failing == step:
            self.failures += 1
            raise ComError(message)

    def start(self):
        self.fail_at("start", EXITS)

    def call(self, name, *arguments, module):
        self.fail_at("import", NO_NUMPY)
        if arguments[0] == -1:
            raise ComError("must be 0 or more")
        return 35.0


@pytest.mark.parametrize(("step", "message"), [("start", EXITS), ("import", NO_NUMPY)])
def test_a_failed_start_is_tried_once_a_minute_or_when_a_button_asks(step, message):
    python = Python(step)
    excel = excel_with_bridge(python)
    for seconds in (0, 1, 59):
        excel.run("SetClock", seconds)
        assert excel.evaluate("PF_WHY(SCR_S4(100))") == f"Python did not start ({message.splitlines()[0]}). {DOCTOR}"
    assert python.failures == 1
    excel.run("SetClock", 61)
    excel.evaluate("SCR_S4(100)")
    assert python.failures == 2
    python.failing = None
    assert excel.evaluate("IsError(SCR_S4(100))") is True
    excel.run("PfTryAgain")
    assert excel.evaluate("SCR_S4(100)") == approx(35)


def test_a_refusal_is_no_failed_start():
    excel = excel_with_bridge(Python(None))
    assert excel.evaluate("PF_WHY(SCR_S4(-1))") == "must be 0 or more"
    assert excel.evaluate("SCR_S4(100)") == approx(35)
