"""The commands and their flags. Each command's work is in the module of its name, imported only when it runs."""

import argparse
from pathlib import Path

from pension_udfs.cells.numbers import DECIMAL_MARKS
from pension_udfs.cli.addin_flags import add_addin_actions
from pension_udfs.cli.file_flags import add_data_files, add_force, add_member_options
from pension_udfs.regimes import DEFAULT_REGIME, REGIMES, SCENARIOS
from pension_udfs.version import __version__

_EPILOGUE = "Exit codes: 0 success, 1 differences or formulas without a value, 2 bad input. Name a sheet as FILE#SHEET."


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="pension-udfs",
        description="Pension fund solvency under the Dutch standard model.",
        epilog=_EPILOGUE,
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"pension-udfs {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(
        name: str, summary: str, json: bool = True, out: str = "", needs_out: bool = False
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary, epilog=_EPILOGUE, allow_abbrev=False)
        if json:
            sub.add_argument("--json", action="store_true", help="print JSON, and nothing else, on standard output")
        if out:
            sub.add_argument("--out", type=Path, metavar="FILE", required=needs_out, help=out)
            add_force(sub)
        if name not in ("demo", "recalc", "addin"):
            sub.add_argument(
                "--decimal",
                choices=DECIMAL_MARKS,
                help="the decimal mark, where a number such as 22.623 leaves it open",
            )
        return sub

    sub = command("demo", "write the example workbooks and print the example fund's solvency", json=False)
    sub.add_argument("folder", nargs="?", type=Path, default=Path("demo"), metavar="DIR", help="default: demo")
    add_force(sub)

    sub = command("new", "write a template: .xlsm with the functions, .xlsx with plain formulas", json=False)
    sub.add_argument("file", type=Path, metavar="FILE")
    sub.add_argument("--simple", action="store_true", help="only the standard model, entered risk by risk")
    sub.add_argument("--language", choices=("en", "nl"), default="en", help="of the sheets: English (default) or Dutch")
    add_force(sub)
    add_data_files(sub)

    sub = command(
        "run",
        "compute a filled workbook without Excel",
        out="write the workbook with its results; another suffix converts it",
    )
    sub.add_argument("fund", type=Path, metavar="FUND")
    sub.add_argument(
        "--explain",
        nargs="?",
        const="",
        metavar="KEY",
        help="show formula, inputs and source: of every figure, or of KEY and its parts",
    )
    sub.add_argument(
        "--language", choices=("en", "nl"), help="of the sheets that --out writes; default: the fund's own"
    )
    add_data_files(sub)

    sub = command("aggregate", "total S1..S10 as a fund publishes them, and check the printed total")
    sub.add_argument("table", metavar="TABLE")
    sub.add_argument("--regime", choices=REGIMES, default=DEFAULT_REGIME)
    sub.add_argument(
        "--rate-scenario", choices=SCENARIOS, help="default: the one that gives the printed total, or else down"
    )

    sub = command(
        "cashflows",
        "turn a member file into yearly expected payments, and optionally S6",
        out="write the payments as .csv or .xlsx",
    )
    add_member_options(sub)

    sub = command(
        "map",
        "propose a mapping for compare or fill, from the labels in their workbook",
        out="write it as .xlsx, to check and then pass as --map",
    )
    sub.add_argument("fund", type=Path, metavar="FUND", help="a filled pension-udfs workbook, for its unit and date")
    sub.add_argument("theirs", metavar="THEIRS", help="their form or model")
    sub.add_argument(
        "--for", dest="purpose", choices=("fill", "compare"), help="default: compare if most figures are there already"
    )
    sub.add_argument("--unit", metavar="EUROS", help="euros in one unit of their amounts, where no heading says so")

    sub = command("compare", "set our figures against another model's", out="write the comparison as .xlsx")
    sub.add_argument("fund", type=Path, metavar="OURS", help="a filled pension-udfs workbook")
    sub.add_argument("theirs", metavar="THEIRS", help="a table of labels and values, or a workbook with --map")
    sub.add_argument("--map", metavar="MAP", help="a table of key, sheet, cell or name, scale and tolerance")
    sub.add_argument(
        "--tolerance", metavar="FRACTION", help="relative, for rows without their own; default: their rounding"
    )

    sub = command("fill", "write our figures into someone else's workbook", out="the filled copy", needs_out=True)
    sub.add_argument("fund", type=Path, metavar="FUND")
    sub.add_argument("template", type=Path, metavar="TEMPLATE")
    sub.add_argument(
        "--map", metavar="MAP", required=True, help="a table of key, sheet, cell or name, scale and decimals"
    )

    sub = command(
        "recalc", "evaluate any workbook that uses our functions", out="the recalculated copy", needs_out=True
    )
    sub.add_argument("book", type=Path, metavar="BOOK")

    sub = command(
        "movement",
        "split the change in required capital between two workbooks",
        out="write it as .xlsx, with a waterfall chart",
    )
    sub.add_argument("old", type=Path, metavar="OLD")
    sub.add_argument("new", type=Path, metavar="NEW")

    sub = command(
        "sensitivity",
        "required capital against the equity weight, the hedges and rates",
        out="write the table as .xlsx",
    )
    sub.add_argument("fund", type=Path, metavar="FUND")

    add_addin_actions(command("addin", "build, install, remove or check the Excel add-in", json=False))
    return top
