"""What the headings of a curve or of cash flows say, in Dutch and English."""

import re

TIME_WORDS = re.compile(
    r"\b(maturit\w*|looptijd\w*|term|termijn|tenor|years?|\w*jaar|jaren|t|time|tijd|months?|maand(en)?"
    r"|quarters|kwartalen|days|dagen|weeks|weken)\b"
)
DATE_WORDS = re.compile(r"\b(date|\w*datum|periode|period)\b")
VALUE_WORDS = re.compile(
    r"(?<![a-z])rate|rente|yield|zero|spot|waarde|value|amount|bedrag|flow|stro|uitker|benefit|payment|liab"
)
NOT_SPOT = re.compile(
    r"forward|\bfwd\b|\bpar\b|\b(if|py) \d|discount factor|dis[ck]onto ?fa[ck]tor|\bdf\b"
    r"|\bbeta ?\d|\btau ?\d|^discount$|\b(price|prijs|koers|bps?|basis ?p\w+)\b"
)


def names_time(title: str) -> bool:
    """'Payment per year' and '10 year rate' name values."""
    return bool(TIME_WORDS.search(title)) and not VALUE_WORDS.search(title) and " per " not in title


def names_time_or_date(title: str) -> bool:
    return names_time(title) or bool(DATE_WORDS.search(title))
