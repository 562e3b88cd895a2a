"""The columns that say what is wrong with a table's row, in formulas short enough to read."""

import re
from collections.abc import Iterator, Mapping, Sequence

from pension_udfs.cells.kinds import Quantity
from pension_udfs.workbook.layout.columns import Input, Working
from pension_udfs.workbook.layout.sheet import LONGEST_FORMULA, choices_of

Rule = tuple[str, str]  # a condition that is true when a row is wrong, and the cause
_HOLDS_ERROR = '"has an error"'
_FEW_CHOICES = 3  # longer lists have more spellings, which the table's own rules look up


def row_checks(inputs: Sequence[Input], rules: Sequence[Rule], counted: bool, wide: bool) -> list[Working]:
    """The column `problem` comes first. A `counted` table also has `filled` (-1 with an error cell) and `use`."""
    titles = {column.name: column.title for column in inputs}
    rules = [(condition, _with_title(cause, titles)) for condition, cause in (*_input_rules(inputs), *rules)]
    if not counted:
        blanks = ",".join(f'[{column.name}]=""' for column in inputs)
        single = f'IFERROR(IF(AND({blanks}),"",{_nested(rules)}),{_HOLDS_ERROR})'
        if _fits(single, wide):
            return [Working("problem", "Check", single, "General")]
    span = f"[{inputs[0].name}]:[{inputs[-1].name}]"
    filled = Working("filled", "Filled in", f'IFERROR(IF(SUMPRODUCT(--({span}<>""))>0,1,0),-1)', "0;-0;")
    use = Working("use", "Counts", 'IF(AND([filled]=1,[problem]=""),1,0)', "0;;")
    *earlier, last = _chain(rules, wide)
    columns = [last._replace(name="problem", title="Check"), filled, *earlier]
    return [*columns, use] if counted else columns


def _with_title(cause: str, titles: Mapping[str, str]) -> str:
    """A rule begins with its column's name; the user sees the header."""
    name, _, words = cause.partition(": ")
    return f"{titles[name]}: {words}" if name in titles else cause


def _input_rules(inputs: Sequence[Input]) -> Iterator[Rule]:
    for column in inputs:
        cell, kind = f"[{column.name}]", column.kind
        if isinstance(kind, Quantity):
            yield _out_of_limits(cell, kind, column.required), f"{column.name}: must be {kind.limits}"
            continue
        if column.required:
            yield f'{cell}=""', f"{column.name}: is empty"
        if 0 < len(choices := choices_of(kind)) <= _FEW_CHOICES:
            others = ",".join(f'{cell}<>"{choice}"' for choice in ("", *choices))
            yield f"AND({others})", f"{column.name}: must be {' or '.join(choices)}"


def _out_of_limits(cell: str, kind: Quantity, required: bool) -> str:
    """Text counts as larger than any number, so the upper limit catches it too. A blank counts as 0."""
    outside = f"{cell}<{kind.low:.10G},{cell}>{kind.high:.10G}"
    if kind.whole:
        outside += f",MOD(N({cell}),1)<>0"
    if not required:
        return f'AND({cell}<>"",OR({outside}))'
    return f'OR({cell}="",{outside})' if kind.low <= 0 else f"OR({outside})"


def _nested(rules: Sequence[Rule]) -> str:
    return "".join(f'IF({condition},"{words}",' for condition, words in rules) + '""' + ")" * len(rules)


def _fits(formula: str, wide: bool) -> bool:
    return len(re.sub(r"\[\w+\]", "$AA999" if wide else "$A999", formula)) < LONGEST_FORMULA


def _chain(rules: Sequence[Rule], wide: bool) -> list[Working]:
    """Each column passes on the cause that the one before it found, or else tries its own rules."""

    def formula(number: int, own: Sequence[Rule]) -> str:
        if not number:
            return f'IF([filled]<0,{_HOLDS_ERROR},IF([filled]=0,"",{_nested(own)}))'
        # Calculating in threads, LibreOffice was seen to turn an empty text that is passed on into 0.
        return f'IF([filled]=0,"",IF([check{number}]<>"",[check{number}],{_nested(own)}))'

    groups: list[list[Rule]] = [[]]
    for rule in rules:
        if groups[-1] and not _fits(formula(len(groups) - 1, [*groups[-1], rule]), wide):
            groups.append([])
        groups[-1].append(rule)
    return [
        Working(f"check{n + 1}", f"Check, step {n + 1}", formula(n, own), "General") for n, own in enumerate(groups)
    ]
