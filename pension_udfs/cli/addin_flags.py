"""The actions of the command addin, and their flags."""

import argparse
from pathlib import Path

from pension_udfs.cli.file_flags import add_force


def add_addin_actions(sub: argparse.ArgumentParser) -> None:
    actions = sub.add_subparsers(dest="action", required=True, metavar="ACTION")
    for name, summary in (
        ("build", "write the add-in, FILE.xlam"),
        ("self-test", "write FILE.xlsm, which calls every function"),
    ):
        action = actions.add_parser(name, help=summary)
        action.add_argument("file", type=Path, metavar="FILE")
        add_force(action)
    bundle = actions.add_parser("bundle", help="write FILE.zip, which installs on Windows without Python or pip")
    bundle.add_argument("file", type=Path, metavar="FILE")
    bundle.add_argument(
        "--python", type=Path, required=True, metavar="ZIP", help="python.org's 64-bit embeddable package for Windows"
    )
    add_force(bundle)
    add_force(actions.add_parser("install", help="install it for this Windows user, with this Python"))
    actions.add_parser("remove", help="undo the installation")
    doctor = actions.add_parser("doctor", help="say what is wrong with the installation, and how to mend it")
    doctor.add_argument(
        "workbooks", nargs="*", type=Path, metavar="WORKBOOK", help="also check whether Windows blocks these"
    )
