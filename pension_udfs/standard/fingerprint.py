"""A digest of what decides a result."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass

from pension_udfs.liabilities.curve import Curve, Flows
from pension_udfs.regimes import Regime
from pension_udfs.standard.fund import Holding


def fingerprint(inputs: object) -> str:
    """Names, the order of holdings and the edition do not enter it."""
    return hashlib.sha256(json.dumps(_canonical(inputs), sort_keys=True).encode()).hexdigest()[:16]


def _canonical(value: object) -> object:
    if isinstance(value, Regime):
        return [value.name, _canonical(value.overrides)]
    if isinstance(value, Curve | Flows):
        return _canonical(sorted(value.rows()))
    if isinstance(value, Holding):
        return _canonical(list(value._replace(name="", place="")))
    if is_dataclass(value):
        return {item.name: _canonical(getattr(value, item.name)) for item in fields(value)}
    if isinstance(value, Mapping):
        return {str(key): _canonical(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        items = [_canonical(item) for item in value]
        return sorted(items, key=repr) if value and isinstance(value[0], Holding) else items
    # Spreadsheets keep 15 significant digits.
    return f"{value + 0.0:.12g}" if isinstance(value, int | float) else value
