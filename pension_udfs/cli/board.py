"""Status, indexation, the recovery plan and the premium, as `run` prints them."""

from collections.abc import Mapping
from typing import Any

from pension_udfs.cli.output import amount, print_table, say
from pension_udfs.standard.board import Board
from pension_udfs.standard.keys import HEADLINES
from pension_udfs.standard.status import percent


def board_as_json(board: Board, figures: Mapping[str, float]) -> dict[str, Any]:
    def group(name: str) -> dict[str, float]:
        return {key.removeprefix(f"{name}."): value for key, value in figures.items() if key.startswith(f"{name}.")}

    status = board.status
    return {
        "verdict": {
            "fund_type": board.standing.fund_type,
            "code": status.verdict,
            "deadline": status.deadline,
            "article": status.article,
            "plan_due": status.plan_due,
            "recovery": board.plan_line,
        },
        "over_all_provisions": group("all") or None,
        "indexation": group("indexation") or None,
        "premium": {"cost_covering": figures["premium"], **group("premium")} if board.premiums else None,
    }


def print_board(board: Board, figures: Mapping[str, float]) -> None:
    say("", board.status.line, *filter(None, [board.plan_line]))
    occasions = {
        "always": True,
        "lasting": not board.standing.is_bridging,
        "plan": board.has_own_plan,
        "measures": board.needs_measures,
    }
    rows = [
        [
            item.label.partition(" (")[0],
            amount(figures[key]) if item.is_amount else percent(figures[key], item.decimals),
        ]
        for key, item in HEADLINES.items()
        if key in figures and occasions[item.occasion]
    ]
    if rows:
        say("")
        print_table(rows)
