#!/usr/bin/env python3
"""Monic's construction beside Spot's (`pip install spottl==2.13.0.1`).

Spot's time is that of its deterministic monitors for a formula and its negation, at the better of
the levels `low` and `high`; parsing and the product are not counted. An optional argument names a
file of formulas on which to time the whole `monic check` process too; that needs GNU time.
"""

import json
import multiprocessing
import statistics
import subprocess
import sys
import time
from pathlib import Path

import spot

ROOT = Path(__file__).resolve().parent.parent
VECTORS = ROOT / "conformance/vectors"
TIMEOUT = 5


def best_of(rounds, action):
    times = []
    while len(times) < rounds and sum(times) < 0.1:
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def spot_at(text, level, rounds):
    formula = spot.formula(text)
    sides = [formula, spot.formula.Not(formula)]
    return best_of(rounds, lambda: [spot.translate(side, "monitor", "det", level) for side in sides])


def by_spot(texts, rounds=10):
    """Seconds for each formula, or None past the timeout."""
    results, worker = [], multiprocessing.Pool(1)
    for text in texts:
        times = []
        for level in ("low", "high"):
            try:
                times.append(worker.apply_async(spot_at, (text, level, rounds)).get(TIMEOUT))
            except (multiprocessing.TimeoutError, RuntimeError):
                worker.terminate()
                worker = multiprocessing.Pool(1)
        results.append(min(times, default=None))
    worker.terminate()
    return results


def by_monic(texts, *options):
    """Seconds and states for each formula; no states if it is refused."""
    command = "cargo bench -q -p monic-conformance --bench construction --".split() + list(options)
    output = subprocess.run(command, cwd=ROOT, input="\n".join(texts), text=True, stdout=subprocess.PIPE, check=True)
    return [(float(seconds), int(states)) for seconds, states in map(str.split, output.stdout.splitlines())]


def compare(name, texts):
    ours, states = zip(*by_monic(texts))
    assert all(states), "Monic refused a formula"
    both = [(a, b) for a, b in zip(ours, by_spot(texts)) if b is not None]
    monic, theirs = (statistics.geometric_mean(side) for side in zip(*both))
    print(
        f"| {name} | {len(texts)} | {len(both)} | {monic * 1e6:.1f} | {theirs * 1e6:.0f} | {theirs / monic:.0f} "
        f"| {min(b / a for a, b in both):.1f} | {max(ours) * 1e3:.2f} |",
        flush=True,
    )


def random_formulas():
    """500 formulas of each size from Spot's generator, whose seeds are fixed."""
    texts = []
    for names, size in ((3, 15), (4, 20), (5, 25), (6, 30)):
        texts += map(str, spot.randltl(list("abcdef"[:names]), 500, seed=names, tree_size=size, simplify=0))
    return texts


def with_lints():
    texts = random_formulas()
    spot_times = by_spot(texts, rounds=2)
    finished = [text for text, seconds in zip(texts, spot_times) if seconds is not None]
    theirs = sum(filter(None, spot_times))
    print(f"\n| {len(finished)} random formulas | Monic, s | Spot, s | Speed-up | Monic's slowest, ms |")
    print("|---|--:|--:|--:|--:|")
    for name, options in (("Construction", []), ("With lints", ["--lints"])):
        ours = [seconds for seconds, _ in by_monic(finished, *options)]
        print(f"| {name} | {sum(ours):.3f} | {theirs:.1f} | {theirs / sum(ours):.0f} | {max(ours) * 1e3:.1f} |")


def scaling():
    print("\n| Formula | n | µs |\n|---|--:|--:|")
    cases = [("`G(a -> F[0..n] b)`", n, f"G(a -> F[0..{n}] b)") for n in (200, 2000)]
    cases += [("n responses", n, " & ".join(f"G(r{i} -> F g{i})" for i in range(n))) for n in (10, 100, 1000)]
    cases += [("n chained responses", n, " & ".join(f"G(p{i} -> F p{i + 1})" for i in range(n))) for n in (100, 1000)]
    cases += [("`G[n..763] a`", n, f"G[{n}..763] a") for n in (0, 30, 333)]
    for (name, n, _), (seconds, _) in zip(cases, by_monic([text for *_, text in cases])):
        print(f"| {name} | {n} | {seconds * 1e6:.0f} |")


def whole_process(path):
    subprocess.run("cargo build -q --release -p monic-cli".split(), cwd=ROOT, check=True)
    command = [ROOT / "target/release/monic", "check", "-F", path]
    seconds = best_of(20, lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True))
    kilobytes = int(subprocess.run(["time", "-f%M", *command], capture_output=True, check=True).stderr)
    theirs = sum(by_spot(Path(path).read_text().splitlines()))
    print(f"\n`monic check -F`: {seconds * 1e3:.1f} ms, {kilobytes / 1e3:.1f} MB. Spot's translations: {theirs * 1e3:.1f} ms.")


def main():
    print("| Set | Formulas | Spot finishes | Monic, µs | Spot, µs | Speed-up | Least speed-up | Monic's slowest, ms |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for name in ("literature", "future"):
        compare(name, [json.loads(line)["ltl"] for line in (VECTORS / f"{name}.jsonl").open()])
    compare("families", [line.split("\t")[3] for line in (VECTORS / "families.tsv").read_text().splitlines()[1:]])
    with_lints()
    scaling()
    for path in sys.argv[1:]:
        whole_process(path)


if __name__ == "__main__":
    main()
