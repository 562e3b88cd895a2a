import json
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    case: str
    ours: str
    peer: str
    ratio: str
    target: str
    met: bool


def best_times(*calls: Callable[[], object], rounds: int = 7, repeats: int = 1) -> list[float]:
    """The calls take turns, so that a busy moment hits all of them."""
    best = [float("inf")] * len(calls)
    for _ in range(rounds):
        for index, call in enumerate(calls):
            start = time.perf_counter()
            for _ in range(repeats):
                call()
            best[index] = min(best[index], (time.perf_counter() - start) / repeats)
    return best


def in_new_process(setup: str, statement: str) -> tuple[float, float]:
    """Seconds that `statement` takes, and the whole process's peak memory in MB. Linux only."""
    program = (
        f"import time\n{setup}\nstart = time.perf_counter()\n{statement}\nseconds = time.perf_counter() - start\n"
        "print([seconds, int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) / 1000])"
    )
    seconds, peak = json.loads(subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout)
    return seconds, peak


def duration(seconds: float) -> str:
    return (
        f"{seconds * 1e6:.0f} us"
        if seconds < 1e-3
        else f"{seconds * 1e3:.1f} ms"
        if seconds < 0.1
        else f"{seconds:.2f} s"
    )


def at_most(case: str, ours: float, peer: float, limit: float) -> Row:
    return Row(case, duration(ours), duration(peer), f"{ours / peer:.2f}x", f"at most {limit:g}x", ours <= limit * peer)


def faster(case: str, ours: float, peer: float, factor: float) -> Row:
    return Row(
        case, duration(ours), duration(peer), f"{peer / ours:.1f}x faster", f"{factor:g}x faster", peer >= factor * ours
    )


def under(case: str, value: float, limit: float, unit: str) -> Row:
    return Row(case, f"{value:.0f} {unit}", "", "", f"under {limit:g} {unit}", value < limit)


def agree(what: str, ours: float, peer: float, relative: float = 1e-9) -> None:
    if abs(ours - peer) > relative * abs(peer):
        raise SystemExit(f"{what}: ours is {ours}, and the peer's {peer}")
