"""From a member file to cash flows, through the command."""

import contextlib
import datetime
import io
import json
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
from actuarialmath import LifeTable

from benchmarks.data import DEATH_RATES
from benchmarks.measuring import Row, agree, at_most, best_times, faster, in_new_process, under
from pension_udfs.cli.main import main

MEMBERS, SAMPLE, DATE = 3_000_000, 5_000, datetime.date(2025, 12, 31)


def _members() -> pl.DataFrame:
    draw = np.random.default_rng(1)
    days = draw.integers(20 * 365, 95 * 365, MEMBERS)
    pension = draw.uniform(100, 30_000, MEMBERS).round(2)
    return pl.DataFrame(
        {
            "id": np.arange(MEMBERS),
            "birth_date": np.datetime64(DATE) - days,
            "sex": pl.Series(["m", "f"]).gather(draw.integers(0, 2, MEMBERS)),
            "status": pl.Series(["active", "deferred", "retired"]).gather(np.where(days > 68 * 365, 2, days % 2)),
            "retirement_age": np.full(MEMBERS, 68),
            "old_age_pension": pension,
            "partner_pension": (0.7 * pension).round(2),
        }
    )


def _as_reported(frame: pl.DataFrame, path: Path, separator: str, marks: str) -> None:
    """With thousands separators and a total row. `marks` are the thousands' and the decimal one."""
    pensions = ("old_age_pension", "partner_pension")
    style = str.maketrans(",.", marks)
    total = pl.DataFrame({"id": ["Totaal"]}).hstack(frame.select(pensions).sum())
    rows = pl.concat([frame.with_columns(pl.col("id").cast(pl.String)), total], how="diagonal")
    spelled = (pl.Series(name, [f"{value:,.2f}".translate(style) for value in rows[name]]) for name in pensions)
    rows.with_columns(spelled).write_csv(path, separator=separator)


def _beside_the_plain_file(frame: pl.DataFrame, folder: Path) -> Iterator[Row]:
    frame.write_csv(folder / "plain.csv", float_precision=2)
    _as_reported(frame, folder / "dutch.csv", ";", ".,")
    _as_reported(frame, folder / "english.csv", ",", ",.")
    runs = [partial(_run, _arguments(folder, f"{name}.csv")) for name in ("plain", "dutch", "english")]
    for run in runs[1:]:
        agree("provisions", run()["provisions"], runs[0]()["provisions"])
    plain, dutch, english = best_times(*runs, rounds=15)
    yield at_most("A million members with a total row and 1.234,56 / the plain file", dutch, plain, 1.5)
    yield at_most("  with 1,234.56 in quotes", english, plain, 1.5)


def _arguments(folder: Path, name: str) -> list[str]:
    files = [str(folder / name), "--mortality", str(folder / "table.csv"), "--curve", str(folder / "curve.csv")]
    return ["cashflows", *files, "--date", str(DATE), "--timing", "advance", "--json"]


def _run(arguments: list[str]) -> dict:
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
        main(arguments)
    return json.loads(out.getvalue())


def _member_by_member(life: LifeTable, rows: list[tuple]) -> float:
    total = 0.0
    for _, born, _, status, retires, pension, _ in rows:
        age = int((DATE - born).days / 365.25 + 0.5)
        waits = 0 if status == "retired" else max(retires - age, 0)
        total += pension * life.E_x(age, t=waits) * life.whole_life_annuity(age + waits)
    return total


def members() -> Iterator[Row]:
    frame = _members()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, rows in (("all", MEMBERS), ("tenth", MEMBERS // 10), ("sample", SAMPLE)):
            frame.head(rows).write_csv(folder / f"{file}.csv", float_precision=2)
        (folder / "table.csv").write_text(
            "age,q\n" + "".join(f"{age},{rate:.15f}\n" for age, rate in enumerate(DEATH_RATES))
        )
        (folder / "curve.csv").write_text("years,rate\n1,0.03\n")
        everyone = _arguments(folder, "all.csv")
        agree("members", _run(everyone)["members"], pl.read_csv(folder / "all.csv").height)
        ours, parsing = best_times(lambda: _run(everyone), lambda: pl.read_csv(folder / "all.csv"))
        yield at_most("3 million members / polars parsing the file", ours, parsing, 2)

        setup = "import contextlib, io, pension_udfs.cli.cashflows; from pension_udfs.cli.main import main"
        tenth, whole = (
            in_new_process(setup, f"with contextlib.redirect_stdout(io.StringIO()): main({_arguments(folder, file)})")
            for file in ("tenth.csv", "all.csv")
        )
        yield under("  memory", whole[1], 1000, "MB")
        yield at_most("3 million members / 300,000", whole[0], tenth[0], 11)
        yield under("  memory, against 10 times that of 300,000", whole[1], round(10 * tenth[1]), "MB")

        yield from _beside_the_plain_file(frame.head(1_000_000), folder)

        life = LifeTable().set_interest(i=0.03).set_table(q=dict(enumerate(DEATH_RATES)), radix=10**14)
        rows = frame.head(SAMPLE).rows()
        own_only = _run([*_arguments(folder, "sample.csv"), "--partner-share", "0"])["provisions"]
        agree("old-age pensions", own_only, _member_by_member(life, rows), 1e-6)
        (peer,) = best_times(lambda: _member_by_member(life, rows), rounds=3)
        yield faster("A million members valued / actuarialmath", ours / MEMBERS * 1e6, peer / SAMPLE * 1e6, 100)
