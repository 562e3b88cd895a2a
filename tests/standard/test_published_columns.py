"""Which columns of a published table are buffers. Made up: 30, 40 and 120 are uncorrelated and give 130."""

import pytest


def judged(cli, tmp_path, amounts, diversification="", total=""):
    """The columns that get a verdict, where `amounts` stand beside a year's buffers."""
    labels = ["S1", "S3", "S6", "Diversificatie", "Totaal"]
    rows = zip(labels, [30, 40, 120, -60, 130], [*amounts, diversification, total], strict=True)
    (tmp_path / "table.csv").write_text(";2031;Bijlage\n" + "".join(f"{a};{b};{c}\n" for a, b, c in rows))
    result = cli("aggregate", "table.csv", "--json")
    assert result.code != 2, result.err
    columns = [verdict["column"] for verdict in result.json["results"]]
    assert any("Bijlage" in note and "not used" in note for note in result.json["notes"]) == ("Bijlage" not in columns)
    return columns


@pytest.mark.parametrize("total", ["", 17])
def test_small_numbers_that_are_not_totalled_like_buffers_are_left_aside(cli, tmp_path, total):
    assert judged(cli, tmp_path, [14, 15, 16], total=total) == ["2031"]


@pytest.mark.parametrize(
    ("amounts", "diversification", "total"),
    [
        pytest.param([50, 20, 100], "", "", id="of the same size"),
        pytest.param([3, 4, 12], "", "", id="in proportion"),
        pytest.param([12, 4, 3], "", 13, id="its total follows"),
        pytest.param([12, 4, 3], -2, 17, id="it has a diversification"),
    ],
)
def test_a_column_that_looks_like_buffers_in_any_way_is_judged(cli, tmp_path, amounts, diversification, total):
    assert judged(cli, tmp_path, amounts, diversification, total) == ["2031", "Bijlage"]
