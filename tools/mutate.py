"""Plant a seeded sample of faults and count how many the quick tests find: python tools/mutate.py --help.

mutmut makes and runs the mutants, as [tool.mutmut] in pyproject.toml says. It has no sampling of its own.
"""

import argparse
import hashlib
import os
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MUTANTS = ROOT / "mutants"
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}


def draw(names: Iterable[str], size: int, seed: int) -> list[str]:
    """Rank by a hash, so that a change to one function leaves most of the sample as it was."""
    ranked = sorted(names, key=lambda name: hashlib.sha256(f"{seed} {name}".encode()).digest())
    return sorted(ranked[:size])


def score_lines(statuses: dict[str, str]) -> list[str]:
    """Only a failed test is a kill: a time-out on a busy machine proves nothing."""
    lines = []
    for package in [*sorted({name.split(".")[1] for name in statuses}), "all"]:
        counts = Counter(status for name, status in statuses.items() if package in ("all", name.split(".")[1]))
        killed, total = counts["killed"], counts.total()
        others = "".join(f", {count} {status}" for status, count in sorted(counts.items()) if status != "killed")
        lines.append(f"{package}: {killed} of {total} killed ({killed / total:.1%}){others}")
    return lines


def _generate(jobs: int) -> None:
    from mutmut.__main__ import create_mutants
    from mutmut.utils.file_utils import copy_src_dir

    MUTANTS.mkdir(exist_ok=True)
    copy_src_dir()
    create_mutants(jobs)


def _statuses() -> dict[str, str]:
    from mutmut.__main__ import collect_source_file_mutation_data
    from mutmut.stats import status_by_exit_code

    mutants, _ = collect_source_file_mutation_data(mutant_names=[])
    return {name: status_by_exit_code[code] for _, name, code in mutants}


def _report(statuses: dict[str, str]) -> None:
    from mutmut.mutation.diff_apply import get_diff_for_mutant

    for name, status in statuses.items():
        if status != "killed":
            print(f"\n# {name}: {status}\n{get_diff_for_mutant(name)}")
    print("", *score_lines(statuses), sep="\n")


def _positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be 1 or more, not {text}")
    return int(text)


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Plant a seeded sample of faults and count how many the tests find.")
    parser.add_argument("--seed", type=int, default=1, help="chooses the sample (default 1)")
    parser.add_argument("--size", type=_positive, default=150, help="mutants in the sample (default 150)")
    parser.add_argument("--jobs", type=_positive, default=1, help="cores to use (default 1)")
    parser.add_argument(
        "--resume", action="store_true", help="keep the last run's kills and try the rest; only if just tests changed"
    )
    return parser.parse_args()


def main() -> int:
    options = _options()
    if find_spec("mutmut") is None:
        sys.exit('mutmut is not installed: pip install -e ".[mutation]"')
    os.chdir(ROOT)
    if MUTANTS.exists() and not options.resume:
        shutil.rmtree(MUTANTS)
    _generate(options.jobs)
    known = _statuses()
    sample = draw(known, options.size, options.seed)
    print(f"Seed {options.seed}: {len(sample)} of {len(known)} mutants", flush=True)
    if to_try := [name for name in sample if known[name] != "killed"]:
        command = [sys.executable, "-m", "mutmut", "run", "--max-children", str(options.jobs), *to_try]
        if code := subprocess.run(command, env=os.environ | ONE_THREAD).returncode:
            return code
    tried = _statuses()
    _report({name: tried[name] if name in to_try else "killed" for name in sample})
    return 0


if __name__ == "__main__":
    sys.exit(main())
