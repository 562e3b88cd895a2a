"""Layouts of published tables. The figures are MITT's for 2024, and HaskoningDHV's where rates rise."""

import pytest
from pytest import approx

MITT = {
    "S1 Renterisico": "109.886",
    "S2 Zakelijke waarden": "515.858",
    "S3 Valutarisico": "114.411",
    "S5 Kredietrisico": "141.571",
    "S6 Verzekeringstechnisch risico": "95.696",
}
SHARES = ["1,7%", "13,6%", "0,5%", "2,6%", "0,4%"]
OF_PROVISIONS = ["3,1%", "14,4%", "3,2%", "4,0%", "2,7%"]


def lines(*columns, separator=";"):
    return "".join(separator.join(cells) + "\n" for cells in zip(MITT, MITT.values(), *columns, strict=True))


@pytest.fixture
def aggregate(cli, tmp_path):
    def run(text, *flags):
        (tmp_path / "table.csv").write_text(text, "utf-8")
        return cli("aggregate", "table.csv", *flags)

    return run


LAYOUTS = {
    "unit in the title": "Bedragen x \u20ac 1.000;2024\n" + lines() + "Vereist eigen vermogen;671.788\n",
    "provisions above, ratios below": "Technische voorzieningen;3.575.246\n"
    + lines()
    + "Diversificatie;(305.634)\nTotaal;671.788\nVereiste dekkingsgraad;118,8%\nAanwezig eigen vermogen;700.000\n",
    "Euler shares beside it": ";2024;\n;\u20ac;%\n"
    + lines(SHARES)
    + "Diversificatie;-305.634;\nTotaal;671.788;18,8%\n",
    "shares without % signs": "Risico;EUR;%\n"
    + lines([share[:-1] for share in SHARES])
    + "Diversificatie;-305.634;-\nTotaal;671.788;18,8\n",
    "copied from a PDF": "x \u20ac 1.000\n" + lines(separator=" ") + "Totaal 671.788\n",
    "code and name apart": "Technische voorzieningen;;3.575.246\n"
    + "".join(f"{k[:2]};{k[3:]};{v}\n" for k, v in MITT.items())
    + ";Totaal;671.788\n",
    "parts of a risk": "x 1.000\n"
    + lines().replace("S3 Val", "waarvan aandelen opkomende markten;88.000\nS2D Vastgoed;12.000\nS3 Val")
    + "VEV;671.788\n",
    "risks side by side": "jaar;S1;S2;S3;S5;S6;totaal\n2024;109886;515858;114411;141571;95696;671788\n",
    "a column of notes": "Risico;Noot;2024\n"
    + "".join(f"{k};{n};{v.replace('.', '')}\n" for n, (k, v) in enumerate(MITT.items(), 1))
    + "Totaal;;671788\n",
    "labels that sound like totals": "x 1.000\nVereiste buffer renterisico (neerwaarts scenario);109.886\n"
    "Required capital, equity;515.858\nValutarisico na afdekking;114.411\nCredit risk on assets;141.571\n"
    "Verzekeringstechnisch risico voorziening;95.696\nTotaal S1 t/m S10;671.788\nRenteafdekking;70%\n",
    "labels last": "".join(f"{v.replace('.', '')};{k}\n" for k, v in MITT.items()) + "671788;Totaal\n",
    "a subtotal": "x 1.000\n"
    + lines()
    + (
        "Totaal voor diversificatie;977.422\nDiversificatie;-305.634\nVereist eigen vermogen;671.788\nVEV in %"
        " van de voorziening;18,8%\n"
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(aggregate, layout):
    (result,) = aggregate(LAYOUTS[layout], "--json").json["results"]
    assert (result["total"], result["rate_scenario"], result["follows"]) == (approx(671788, abs=2), "down", True)
    assert sum(result["shares"].values()) == approx(result["total"])


def test_percentages_that_are_buffers_are_aggregated(aggregate):
    results = aggregate(
        "x 1.000\n" + lines(OF_PROVISIONS) + "Diversificatie;-305.634;-8,6%\nTotaal;671.788;18,8%\n", "--json"
    ).json["results"]
    assert [r["total"] for r in results] == [approx(671788, abs=2), approx(0.188, abs=0.001)]


def test_the_scenario_is_found_and_a_wrong_total_is_a_difference(aggregate):
    table = "S1,22623\nS2,183459\nS3,46885\nS5,29737\nS6,28583\nS10,34737\nTotal,{}\n"
    assert "with rising rates" in aggregate(table.format(211496)).out
    wrong = aggregate(table.format(211500))
    assert wrong.code == 1 and "does NOT follow" in wrong.out
    assert "--regime ftk2007" in aggregate("S1,7122\nS2,20006\nS3,5837\nS5,409\nS6,5316\nTotal,25612\n").out


def test_dutch_thousands_are_noted_and_can_be_overruled(aggregate):
    result = aggregate(lines(), "--json").json
    assert result["results"][0]["total"] == approx(671788, abs=2)
    assert "'109.886' is read as 109886" in result["notes"][0]
    assert aggregate(lines(), "--decimal", "point", "--json").json["results"][0]["total"] == approx(671.788, abs=0.002)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("S1;20;21\nS2;;90\n", "row 2, column 2: is empty"),
        ("S1;20\nInflatierisico;5\n", "'Inflatierisico' is not one of the risks"),
        ("S1;20\nS2;n.b.\nS5;3\n", "row 2"),
        ("S1;1,7%\nS2;13,6%\nS5;2,6%\nVereist eigen vermogen;17,9%\n", "shares"),
        ("Rnte;20\nS2;90\n", "'Rnte' is not one of the risks"),
        ("S1;20\nS2A;90\nS2B;30\n", "part of S2"),
        ("S1 31 250\nS2 142 800\n", "thousands or columns"),
    ],
)
def test_refusals(aggregate, text, words):
    result = aggregate(text)
    assert result.code == 2 and words in result.err


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("two_years_cp1252.csv", [(166892.19, "up"), (174173.64, "down")]),
        ("names_only.tsv", [(387.3388, "down")]),
        ("percentages.csv", [(0.194568, "down")]),
        ("duplicate_row.csv", "rows 2 and 3"),
        ("error_cell.csv", "row 2"),
    ],
)
def test_the_reference_tables(cli, shared, name, expected):
    result = cli("aggregate", shared / "pasted" / name, "--json")
    if isinstance(expected, str):
        assert result.code == 2 and expected in result.err
    else:
        assert [(r["total"], r["rate_scenario"]) for r in result.json["results"]] == [
            (approx(total, rel=3e-6), s) for total, s in expected
        ]
