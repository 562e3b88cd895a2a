"""Rewrite the generated files: python tools/regenerate.py. A test fails while one is out of date."""

from pathlib import Path

from pension_udfs.functions.reference import markdown
from pension_udfs.saving import save
from pension_udfs.workbook.contents.entries import blank_contents
from pension_udfs.workbook.contents.examples import made_up_fund, zijlmans_fund, zijlmans_simple
from pension_udfs.workbook.writing import FORMULAS, write_workbook

ROOT = Path(__file__).parents[1]
TEMPLATES = {
    "simple-blank.xlsx": lambda: blank_contents(simple=True),
    "simple.xlsx": zijlmans_simple,
    "blank.xlsx": blank_contents,
    "example-fund.xlsx": made_up_fund,
    "zijlmans.xlsx": zijlmans_fund,
}

if __name__ == "__main__":
    save(ROOT / "docs" / "functions.md", markdown().encode(), overwrite=True)
    for name, contents in TEMPLATES.items():
        save(ROOT / "workbook_templates" / name, write_workbook(contents(), FORMULAS), overwrite=True)
