"""The flags that name data files, and say how to read or replace them."""

import argparse

from pension_udfs.liabilities.members import TIMINGS


def add_force(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("--force", action="store_true", help="replace a file that exists")


def _curve_options(sub: argparse.ArgumentParser, purpose: str) -> None:
    sub.add_argument("--curve", metavar="FILE", help=purpose)
    sub.add_argument(
        "--date",
        help="the valuation date, day first or as 2025-12-31; it picks a curve, and dated cash flows count from it",
    )
    sub.add_argument(
        "--rates",
        choices=("fraction", "percent"),
        help="how the curve's rates are written; default: told from their size",
    )
    sub.add_argument(
        "--compounding",
        choices=("annual", "continuous"),
        help="of the curve's rates; default: annual, unless the file says otherwise",
    )
    sub.add_argument(
        "--extend-curve", action="store_true", help="past 50 years, use DNB's constant 30-to-50-year forward rate"
    )


def add_data_files(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("--holdings", metavar="FILE", help="take the holdings from this file")
    sub.add_argument(
        "--classes", metavar="FILE", help="rows of name and asset class, for names in --holdings that leave it open"
    )
    sub.add_argument(
        "--currency-column", metavar="HEADING", help="the currency of the exposure, if --holdings has several columns"
    )
    sub.add_argument("--cashflows", metavar="FILE", help="take the liabilities' cash flows from this file")
    _curve_options(sub, "take the zero curve from this file")


def add_member_options(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("members", metavar="MEMBERS")
    sub.add_argument(
        "--mortality",
        nargs="+",
        action="extend",
        required=True,
        metavar="TABLE",
        help="one table, or two; if they do not say whose they are, the men's comes first",
    )
    sub.add_argument("--timing", choices=TIMINGS, help="when in the year pensions are paid; default: mid")
    sub.add_argument(
        "--partner-share", metavar="FRACTION", help="the share of members with a partner today; default: 1"
    )
    sub.add_argument("--age-gap", metavar="YEARS", help="how much older a man is than his partner; default: 3")
    sub.add_argument("--experience", metavar="FACTOR", help="a factor on all death rates; default: 1")
    sub.add_argument(
        "--unit", metavar="EUROS", help="euros in one unit of the results, as on the sheet Fund; default: 1"
    )
    sub.add_argument("--retirement-age", metavar="AGE", help="for rows that have none")
    sub.add_argument(
        "--trend-volatility",
        metavar="FRACTION",
        help="calculate S6, with this standard deviation of the yearly fall in mortality",
    )
    _curve_options(sub, "value the payments on this zero curve; S6 needs it")
