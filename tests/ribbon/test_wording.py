import ast
import re

import pytest

from pension_udfs.ribbon.wording import pages, without_flags
from tests.conftest import ROOT

ANY_FLAG = re.compile(r"(?<![\w-])--[a-z]")


def texts_with_flags():
    for path in (ROOT / "pension_udfs").rglob("*.py"):
        if "--" in (source := path.read_text("utf-8")) and path.parent.name != "ribbon":
            for node in ast.walk(ast.parse(source)):
                if isinstance(node, ast.Constant) and isinstance(node.value, str) and ANY_FLAG.search(node.value):
                    yield node.value


def test_no_text_in_the_package_keeps_a_flag():
    texts = list(texts_with_flags())
    assert len(texts) > 30
    assert [text for text in texts if ANY_FLAG.search(without_flags(text))] == []


@pytest.mark.parametrize(
    ("message", "plain"),
    [
        (
            "a.xlsx: exists already; choose another name, or add --force to replace it",
            "a.xlsx: exists already; choose another name",
        ),
        ("m.csv: birth dates need the valuation date (--date)", "m.csv: birth dates need the valuation date"),
        (
            "They are counted here; --out makes room for them",
            "They are counted here; 'Bring up to date' makes room for them",
        ),
        ("q4.xlsx: liability_flows: is empty", "q4.xlsx: the sheet Liabilities: is empty"),
        ("= rate_hedge * change", "= rate_hedge * change"),
        ("--age-gap: must be from -20 to 20", "the age gap: must be from -20 to 20"),
        ("give --a-flag-of-next-year", "give the a flag of next year"),
        (r"C:\Q3--final\--old.csv and --out.xlsx: '1,--'", r"C:\Q3--final\--old.csv and --out.xlsx: '1,--'"),
    ],
)
def test_wording(message, plain):
    assert without_flags(message) == plain


def test_a_long_message_is_split_and_loses_nothing():
    lines = [f"row {number}: " + "is not a number " * (number % 7 * 12) for number in range(30)]
    shown = list(pages(lines))
    assert max(map(len, shown)) < 1000
    assert " ".join(shown).replace("(continued)", "").split() == " ".join(lines).split()
