#!/usr/bin/env python3
"""What Monic adds to a user's build, with cargo's default profiles.

An optional argument names a file of formulas, one a line; the default is the literature vectors.
"""

import itertools
import json
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MONIC = f"monic = {{ path = {json.dumps(str(ROOT))} }}"
BASELINE = 'syn = { version = "3", features = ["full"] }\nquote = "1"\ndarling = "0.24"'
ROUNDS = 3


def crate(folder, dependencies):
    (folder / "src").mkdir(parents=True)
    (folder / "Cargo.toml").write_text(f'[package]\nname = "user"\nedition = "2024"\n[dependencies]\n{dependencies}\n')
    (folder / "src/lib.rs").write_text("")
    subprocess.run(["cargo", "fetch", "-q"], cwd=folder, check=True)
    return folder


def cargo(folder, command):
    """Wall-clock and CPU seconds."""
    cpu = lambda: sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    start, cpu_start = time.perf_counter(), cpu()
    subprocess.run(["cargo", command, "-q"], cwd=folder, check=True)
    return time.perf_counter() - start, cpu() - cpu_start


def source(formulas):
    allow = "allow(non_monitorable, trivial, irrelevant, first_step_only, ambiguous_grouping)"
    return "".join(f'monic::ltl_monitor!(pub M{n} = r#"{text}"#, {allow});\n' for n, text in enumerate(formulas))


def rule_set(count):
    """One monitor with so many different rules over twelve events."""
    shapes = ["G({} -> X(!{} W {}))", "G({} -> Y(!{} S {}))", "G({} -> !{} U[0..5] {})", "G({} & Y {} -> X {})"]
    events = [f"e{n}" for n in range(12)]
    triples = random.Random(1).sample(list(itertools.permutations(events, 3)), count)
    rules = ", ".join(f'r{n} = "{shapes[n % 4].format(*triple)}"' for n, triple in enumerate(triples))
    return f"""monic::ltl_monitor!(pub Set, rules({rules}), events({", ".join(events)}));
        pub fn step(set: &mut Set, input: SetInput) -> monic::Verdict {{ monic::Monitor::step(set, input) }}"""


def cold(folder):
    shutil.rmtree(folder / "target", ignore_errors=True)
    return cargo(folder, "build")[1]


def warm(folder, command, code):
    """Only the user's crate, with no incremental state."""
    (folder / "src/lib.rs").write_text(code)
    shutil.rmtree(folder / "target/debug/incremental", ignore_errors=True)
    return cargo(folder, command)[0]


def main():
    if len(sys.argv) > 1:
        formulas = Path(sys.argv[1]).read_text().splitlines()
    else:
        formulas = [json.loads(line)["ltl"] for line in (ROOT / "conformance/vectors/literature.jsonl").open()]
    one = source(["G(a -> X b)"])
    with tempfile.TemporaryDirectory() as scratch:
        user, baseline = crate(Path(scratch, "user"), MONIC), crate(Path(scratch, "baseline"), BASELINE)
        (user / "src/lib.rs").write_text(one)
        ours, theirs = map(min, zip(*[(cold(user), cold(baseline)) for _ in range(ROUNDS)]))
        print("| Build | Monic, s | Baseline, s | Result |\n|---|--:|--:|--:|")
        print(f"| cold, CPU time, against syn, quote and darling alone | {ours:.1f} | {theirs:.1f} | {ours / theirs:.2f}× |")
        for name, command, many in [
            (f"{len(formulas)} monitors", "check", source(formulas)),
            ("a set of 200 rules", "check", rule_set(200)),
            ("a set of 200 rules", "build", rule_set(200)),
            ("`G(a -> X[12] b)`, 4,097 states", "build", source(["G(a -> X[12] b)"])),
            ("`F p1 & … & F p12`, 4,096 states", "build", source([" & ".join(f"F p{n}" for n in range(1, 13))])),
        ]:
            ours, theirs = map(min, zip(*[(warm(user, command, many), warm(user, command, one)) for _ in range(ROUNDS)]))
            print(f"| `cargo {command}` of {name}, against one small monitor | {ours:.2f} | {theirs:.2f} | +{ours - theirs:.2f} s |")


if __name__ == "__main__":
    main()
