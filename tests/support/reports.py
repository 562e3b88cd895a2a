"""Prints sets of buffers as annual reports do, in layouts drawn at random."""

import math
from typing import NamedTuple

NAMES = {
    "nl": [
        "Renterisico",
        "Risico zakelijke waarden",
        "Valutarisico",
        "Grondstoffenrisico",
        "Kredietrisico",
        "Verzekeringstechnisch risico",
        "Liquiditeitsrisico",
        "Concentratierisico",
        "Operationeel risico",
        "Actief beheer",
    ],
    "en": [
        "Interest rate risk",
        "Equity and property risk",
        "Currency risk",
        "Commodity risk",
        "Credit risk",
        "Underwriting risk",
        "Liquidity risk",
        "Concentration risk",
        "Operational risk",
        "Active management risk",
    ],
}
WORDS = {
    "nl": {
        "corner": ["", "", "Risico", "(bedragen x \u20ac 1.000)"],
        "sum": ["Subtotaal", "Totaal voor diversificatie", "Som van de risico's"],
        "diversification": ["Diversificatie-effect", "Af: diversificatie"],
        "total": ["Totaal", "Vereist eigen vermogen", "Totaal vereiste buffers (S)"],
        "provisions": ["Technische voorzieningen"],
        "ratio": ["Vereiste dekkingsgraad"],
        "mixes": [("Strategisch", "Feitelijk")],
        "above": ["Het renterisico (S1) is gedaald ten opzichte van 2029", "De buffers zijn, per risico, als volgt:"],
        "below": ["Het valutarisico wordt voor de helft afgedekt en bedraagt 3,1%", "Jaarverslag 2031 | 97"],
    },
    "en": {
        "corner": ["", "", "Risk", "Amounts in EUR thousands"],
        "sum": ["Subtotal", "Total before diversification"],
        "diversification": ["Diversification effect", "Less: diversification"],
        "total": ["Total", "Required own funds", "Total required capital"],
        "provisions": ["Technical provisions"],
        "ratio": ["Required funding ratio"],
        "mixes": [("Strategic", "Actual")],
        "above": ["Interest rate risk (S1) has fallen since 2029", "The buffers are, for each risk, as follows:"],
        "below": ["Half of the currency risk is hedged, which leaves 3.1%", "Annual report 2031 | 97"],
    },
}
SIDE_TEXT = ["Het fonds dekt het", "renterisico voor 70% af.", "In 2030 was het totaal", "lager dan in 2029", ""]


class Figures(NamedTuple):
    buffers: list[float]  # S1..S10
    total: float
    decimals: int = 0


class Report(NamedTuple):
    header: list[list[str]]
    body: list[list[str]]
    needed: list[int]  # the rows of the body that hold the buffers and the total
    unneeded: list[int]
    expected: list[tuple[set[str], Figures]]  # for each column of buffers: the words of its heading, and its figures
    above: list[str]
    below: list[str]


def root(s):
    """Annex 3 of the Regeling Pensioenwet, with falling rates."""
    return math.sqrt(sum(x * x for x in s) + 0.8 * s[0] * s[1] + 0.8 * s[0] * s[4] + s[1] * s[4])


def made_up(draw, size):
    weights = [0.2, 1, 0.3, draw.choice([0, 0.1]), 0.3, 0.2, 0, 0, 0, draw.choice([0, 0.1])]
    buffers = [round(size * weight * draw.uniform(0.6, 1.4)) for weight in weights]
    return Figures(buffers, round(root(buffers)))


def _shares(figures):
    s = figures.buffers
    others = {0: 0.4 * s[1] + 0.4 * s[4], 1: 0.4 * s[0] + 0.5 * s[4], 4: 0.4 * s[0] + 0.5 * s[1]}
    return [18.8 * x * (x + others.get(i, 0)) / root(s) ** 2 for i, x in enumerate(s)]


def report(draw, sets, zero=None):
    """Two sets stand for two years; four, for two mixes in each."""
    language = draw.choice(["nl", "nl", "en"])
    words = {key: draw.choice(choices) for key, choices in WORDS[language].items()}
    marks = str.maketrans(",.", ".," if language == "nl" else ",.")
    zero, minus, sign = zero or draw.choice(["0", "-"]), draw.choice(["-{}", "({})", "{}"]), draw.choice(["%", ""])
    with_shares = len(sets) < 4 and draw.random() < 0.4

    def row(label, amounts, percentages=None, form="{}"):
        cells = [label]
        for index, (amount, figures) in enumerate(zip(amounts, sets, strict=True)):
            cells.append(form.format(f"{amount:,.{figures.decimals}f}".translate(marks)) if amount else zero)
            if with_shares:
                cells.append(f"{percentages[index]:.1f}{sign}".translate(marks) if percentages else "")
        return cells

    label = draw.choice(["S{0} {1}", "{1} (S{0})", "{1}", "S{0}: {1}"])
    shown = [i for i in range(10) if any(f.buffers[i] for f in sets)] if draw.random() < 0.5 else range(10)
    provisions = row(words["provisions"], [5.3 * f.total for f in sets])
    body = [provisions] if draw.random() < 0.25 else []
    unneeded, needed = list(range(len(body))), list(range(len(body), len(body) + len(shown)))
    for i in shown:
        name = label.format(i + 1, NAMES[language][i])
        body.append(row(name, [f.buffers[i] for f in sets], [_shares(f)[i] for f in sets]))
    if draw.random() < 0.3:
        body.append(row(words["sum"], [sum(f.buffers) for f in sets]))
    if draw.random() < 0.7:
        body.append(row(words["diversification"], [sum(f.buffers) - f.total for f in sets], form=minus))
    needed.append(len(body))
    body.append(row(words["total"], [f.total for f in sets], [18.8] * len(sets), draw.choice(["{}", "{}", "{}*"])))
    if draw.random() < 0.4:
        unneeded.append(len(body))
        ratio = ["", "118.8%".translate(marks)] if with_shares else ["118.8%".translate(marks)]
        body.append([words["ratio"], *ratio * len(sets)])
    header, names = _header(draw, words, len(sets), with_shares)
    around = draw.random() < 0.5
    above, below = WORDS[language]["above"] * around, WORDS[language]["below"] * around
    return Report(header, body, needed, unneeded, list(zip(names, sets, strict=True)), above, below)


def _header(draw, words, count, with_shares):
    form = draw.choice(["{}", "31-12-{}", "31 december {}", "Ultimo {}"])
    periods = [form.format(2031 - i) for i in range(min(count, 2))]
    lower = ["\u20ac", "%"] if with_shares else list(words["mixes"]) if count == 4 else []
    if not lower:
        return [[words["corner"], *periods]], [set(period.split()) for period in periods]
    header = [[words["corner"], *(cell for period in periods for cell in (period, ""))], ["", *lower * len(periods)]]
    return header, [{*period.split(), name} for period in periods for name in lower if name != "%"]


def _aligned(rows, draw):
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    gap = " " * draw.randint(2, 9)
    return [gap.join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows]


def _beside_text(rows, draw):
    lines = _aligned(rows, draw)
    text = [SIDE_TEXT[index % len(SIDE_TEXT)] for index in range(len(lines))]
    if draw.random() < 0.5:
        return [f"{words:36}{line}" for words, line in zip(text, lines, strict=True)]
    return [f"{line}        {words}" for words, line in zip(text, lines, strict=True)]


LAYOUTS = {
    "semicolons": lambda rows, draw: [";".join(row) for row in rows],
    "quoted commas": lambda rows, draw: [",".join(f'"{cell}"' for cell in row) for row in rows],
    "tabs": lambda rows, draw: ["\t".join(row) for row in rows],
    "aligned": _aligned,
    "beside text": _beside_text,
    "single spaces": lambda rows, draw: [" ".join(filter(None, row)) for row in rows],
    "wide spaces": lambda rows, draw: ["   ".join(filter(None, row)) for row in rows],
    "cell per line": lambda rows, draw: ["\n".join(filter(None, row)) for row in rows],
}


def printed(table, layout, draw):
    """The text, and the line on which each row of the body starts."""
    parts = [*table.above, "", *LAYOUTS[layout](table.header + table.body, draw), "", *table.below]
    starts = [1 + sum(part.count("\n") + 1 for part in parts[:index]) for index in range(len(parts))]
    first = len(table.above) + 1 + len(table.header)
    return "\n".join(parts) + "\n", starts[first : first + len(table.body)]
