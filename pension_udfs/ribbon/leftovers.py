"""What an import leaves as it was, where the user would expect it to follow."""

from pension_udfs.workbook.contents.entries import Contents

_DATED_TABLES = {"curve": "the curve", "liabilities": "the cash flows", "holdings": "the holdings"}


def left_as_it_was(before: Contents, after: Contents) -> list[str]:
    changed = {name for name, rows in after.tables.items() if rows != before.tables[name]}
    return [*_after_a_new_date(before, after, changed), *_given_amounts(after, changed)]


def _is_filled(contents: Contents, table: str) -> bool:
    return any(cell is not None for row in contents.tables.get(table, ()) for cell in row)


def _after_a_new_date(before: Contents, after: Contents, changed: set[str]) -> list[str]:
    old, new = before.values["date"], after.values["date"]
    if old == new:
        return []
    remark = f"The valuation date is now {new:%d-%m-%Y}."
    if old is None:
        return [remark]
    stale = [words for name, words in _DATED_TABLES.items() if name not in changed and _is_filled(after, name)]
    return [f"{remark} Not yet renewed since {old:%d-%m-%Y}: {', '.join([*stale, 'the amounts that you entered'])}."]


def _given_amounts(contents: Contents, changed: set[str]) -> list[str]:
    values, remarks = contents.values, []
    revalued = bool(changed & {"curve", "liabilities"})
    if revalued and values["provisions"] is not None:
        advice = (
            "clear it to use the cash flows" if _is_filled(contents, "liabilities") else "enter the new one on Fund"
        )
        remarks.append(f"The provisions are given as an amount, which has not changed; {advice}.")
    if revalued and values["s1_given"] is not None:
        remarks.append("S1 is given as an amount, which has not changed; clear it on S1 to have it calculated.")
    if "holdings" in changed and values["total_assets"] is not None:
        remarks.append("The total assets on Fund have not changed; clear them to use the sum of the holdings.")
    return remarks
