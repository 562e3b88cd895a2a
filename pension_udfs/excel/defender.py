"""Microsoft Defender's rules that stop the add-in. They bind Excel only, so no trial from here can meet them."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import count

RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
_IN_FORCE = ("1", "6")  # block, and warn; the others are off and audit
_EACH_RULE = r"Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
# A later key overrides an earlier one: set on this computer, by device management, by group policy.
_KEYS = (
    rf"SOFTWARE\Microsoft\{_EACH_RULE}",
    r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager",
    rf"SOFTWARE\Policies\Microsoft\{_EACH_RULE}",
)


def blocking_rules() -> Iterator[str]:
    states: dict[str, str] = {}
    for key in _KEYS:
        states |= _states(_values(key))
    for rule, name in RULES.items():
        if states.get(rule) in _IN_FORCE:
            yield (
                f"Microsoft Defender's rule '{name}' ({rule}) is on. It stops the add-in unless your IT department"
                " has made an exception; ask for one, or use the .xlsx edition"
            )


def _states(values: Mapping[str, str]) -> dict[str, str]:
    """Device management keeps all rules in one value, as rule=state|rule=state."""
    pairs = (entry.partition("=")[::2] for entry in values.get("ASRRules", "").split("|"))
    return {rule.strip(" {}").lower(): state.strip() for rule, state in (*values.items(), *pairs)}


def _values(key: str) -> dict[str, str]:
    values: dict[str, str] = {}
    if sys.platform == "win32":
        import winreg

        # An OSError means that the key is absent or closed to this user, or has no more values.
        with suppress(OSError), winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, key) as opened:
            for index in count():
                name, value, _ = winreg.EnumValue(opened, index)
                values[name] = str(value)
    return values
