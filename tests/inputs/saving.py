"""Made-up tables, saved as people save them."""

import csv
import io
import re

from hypothesis import strategies as st

from pension_udfs.files.opening import read_table

STYLES = st.fixed_dictionaries(
    {
        "separator": st.sampled_from(",;\t"),
        "comma": st.booleans(),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
        "newline": st.sampled_from(["\n", "\r\n"]),
        "quoting": st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        "title": st.booleans(),
        "footnote": st.booleans(),
        "padded": st.booleans(),
    }
)


def save(path, rows, separator, comma, encoding, newline, quoting, title, footnote, padded):
    """Returns how many rows are not blank."""
    rows = [*[["Verzonnen cijfers"], []] * title, *rows, *[[], ["Bron: verzonnen"]] * footnote]
    width = max(map(len, rows)) * padded
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=newline, quoting=quoting)
    for row in rows:
        cells = [str(cell).replace(".", ",") if comma and isinstance(cell, float) else cell for cell in row]
        writer.writerow([*cells, *[""] * (width - len(row))])
    path.write_bytes(text.getvalue().encode(encoding))
    return sum(map(bool, rows))


def table_of(folder, text, name="table.csv"):
    (folder / name).write_text(text, "utf-8")
    return read_table(folder / name)


def assert_accounted(account, filled_rows):
    """By the note that the user sees."""
    read, aside = re.match(r"x: read (\d+) rows?(?: and left aside (\d+))?", account.note("x")).groups(0)
    assert int(read) + int(aside) == filled_rows
