#!/usr/bin/env python3
"""Monic's construction over runs that end, beside Spot's and MONA's.

It needs `pip install spottl==2.13.0.1` and Debian's `mona`. The rivals' times are CPU times, and
leave out the translation to their input. Spot's is that of `from_ltlf`, `translate` and `to_finite`,
at the better of the levels `low` and `high`. MONA's is that of its process, less that of a process
with an empty program.
"""

import itertools
import json
import multiprocessing
import os
import re
import resource
import statistics
import sys
import tempfile
import time

import spot

from construction import TIMEOUT, VECTORS, by_monic

# What neither rival reads: past operators, and bounds on `U` and `R`.
UNSHARED = re.compile(r"\b[YZOHS]\b|[UR]\[")
MONA_ROUNDS = 10
MEMORY = 4 << 30


def parse(text):
    """Spot's bounded `F` is weak unless its bound ends in `!`."""
    return spot.formula(re.sub(r"F\[(\d+\.\.\d*)\]", r"F[\1!]", text))


def limit(process):
    resource.prlimit(process, resource.RLIMIT_CPU, (TIMEOUT, TIMEOUT))
    resource.prlimit(process, resource.RLIMIT_AS, (MEMORY, MEMORY))


def spot_at(text, level, results):
    formula = parse(text)
    limit(os.getpid())
    times = []
    while len(times) < 10 and sum(times) < 0.1:
        start = time.thread_time()
        try:
            spot.to_finite(spot.translate(spot.from_ltlf(formula), "buchi", "sbacc", "det", level))
        except (RuntimeError, MemoryError):
            return
        times.append(time.thread_time() - start)
    results.put(min(times))


def by_spot(text):
    """Seconds, or None if it does not finish."""
    results, times = multiprocessing.SimpleQueue(), []
    for level in ("low", "high"):
        worker = multiprocessing.Process(target=spot_at, args=(text, level, results))
        worker.start()
        worker.join()
        if not results.empty():
            times.append(results.get())
    return min(times, default=None)


def first_order(formula, x, fresh):
    """That `formula` holds at position `x`: De Giacomo and Vardi's translation."""
    kind = formula.kindstr()
    if formula.is_constant():
        return "true" if formula.is_tt() else "false"
    if kind == "ap":
        return f"{x} in P_{formula.ap_name()}"
    if kind == "Not":
        return f"~({first_order(formula[0], x, fresh)})"
    joints = {"And": "&", "Or": "|", "Implies": "=>", "Equiv": "<=>", "Xor": "<=> ~"}
    if kind in joints:
        return f" {joints[kind]} ".join(f"({first_order(part, x, fresh)})" for part in formula)

    y, z = next(fresh), next(fresh)
    last = first_order(formula[formula.size() - 1], y, fresh)
    unary = {
        "strong_X": f"ex1 {y}: {y} = {x} + 1 &",
        "X": f"all1 {y}: {y} = {x} + 1 =>",
        "F": f"ex1 {y}: {x} <= {y} &",
        "G": f"all1 {y}: {x} <= {y} =>",
    }
    if kind in unary:
        return f"{unary[kind]} ({last})"
    first = first_order(formula[0], z, fresh)
    return {
        "U": f"ex1 {y}: {x} <= {y} & ({last}) & (all1 {z}: {x} <= {z} & {z} < {y} => ({first}))",
        "R": f"all1 {y}: {x} <= {y} => ({last}) | (ex1 {z}: {x} <= {z} & {z} < {y} & ({first}))",
        "W": f"all1 {z}: {x} <= {z} => ({first}) | (ex1 {y}: {x} <= {y} & {y} <= {z} & ({last}))",
        "M": f"ex1 {z}: {x} <= {z} & ({first}) & (all1 {y}: {x} <= {y} & {y} <= {z} => ({last}))",
    }[kind]


def mona_program(text):
    formula = parse(text)
    names = [f"P_{name.ap_name()}" for name in spot.atomic_prop_collect(formula)] or ["P"]
    fresh = (f"x{number}" for number in itertools.count())
    return f"m2l-str;\nvar2 {', '.join(names)};\n{first_order(formula, '0', fresh)};\n"


def run_mona(program):
    """The CPU seconds of one process, or None if it does not finish."""
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(program)
        file.flush()
        silence = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
        process = os.posix_spawnp("mona", ["mona", "-q", "-n", file.name], os.environ, file_actions=silence)
        limit(process)
        _, status, usage = os.wait4(process, 0)
    return usage.ru_utime + usage.ru_stime if status == 0 else None


def by_mona(text):
    """Seconds, or None if it does not finish. Empty programs run in between, under the same load."""
    program, whole, start = mona_program(text), [], []
    while len(whole) < MONA_ROUNDS and sum(whole) < 0.2:
        whole.append(run_mona(program))
        if whole[-1] is None:
            return None
        start.append(run_mona("true;"))
    return min(whole) - min(start)


def compare(name, texts):
    """Prints a row, and returns the formulas that a rival finishes and Monic does not."""
    ours = [seconds if states and seconds < TIMEOUT else None for seconds, states in by_monic(texts, "--finite")]
    spots, monas = list(map(by_spot, texts)), list(map(by_mona, texts))
    best = [min((t for t in times if t is not None), default=None) for times in zip(spots, monas)]
    # Subtracting MONA's start can leave less than nothing. That counts as a draw.
    both = [(a, b if b > 0 else a) for a, b in zip(ours, best) if a is not None and b is not None]
    monic, theirs = (statistics.geometric_mean(side) for side in zip(*both))
    finished = " | ".join(str(len(texts) - times.count(None)) for times in (ours, spots, monas))
    print(
        f"| {name} | {len(texts)} | {finished} | {monic * 1e6:.1f} | {theirs * 1e6:.0f} | {theirs / monic:.0f} "
        f"| {sum(a > b for a, b in both)} |",
        flush=True,
    )
    return [text for text, a, b in zip(texts, ours, best) if a is None and b is not None]


def formulas(name):
    """Neither rival has events, so all are read over propositions."""
    vectors = map(json.loads, (VECTORS / f"{name}.jsonl").open())
    return [v["ltl"] for v in vectors if not UNSHARED.search(v["ltl"])]


def main():
    # Spot writes a bound out as nested operators.
    sys.setrecursionlimit(10_000)
    print("| Set | Formulas | Monic finishes | Spot | MONA | Monic, µs | Better rival, µs | Speed-up | Monic slower |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|--:|")
    sets = {name: formulas(name) for name in ("finite", "literature", "future")}
    sets["families"] = [line.split("\t")[3] for line in (VECTORS / "families.tsv").read_text().splitlines()[1:]]
    missed = [text for name, texts in sets.items() for text in compare(name, texts)]
    for text in missed:
        print(f"Only a rival finishes {text}")


if __name__ == "__main__":
    main()
