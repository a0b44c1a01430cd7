"""Times our symbolizer beside its peers, and prints each figure over the fastest peer's."""

import argparse
import math
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import inputs
from contestants import Contestant, Field, Run, WarmProcess, parse_chains

FILES = ("python", "libstdc++", "libc", "libjvm", "libjvm-expanded")
WORKLOADS = ("warm", "process", "scaling")
# The title, our driver, the workload, and the target. A peer gives a place as it does a chain.
WARM_TARGETS = (("warm line", "batch", "lines", 0.35), ("warm place, five calls", "batch", "places", 0.5),
                ("warm chain, uwx", "uwx", "chains", 0.45), ("warm chain, batch", "batch", "chains", 0.25))
THREAD_TARGETS = (("two threads, line", "lines", 1.8), ("two threads, place", "places", 1.8),
                  ("two threads, batch", "chains", 1.7))
PROCESS_TARGETS = {1: 0.6, 30: 0.4, 1_000: 0.35, 100_000: 0.25}
LIBJVM_CRASH_TARGET = 0.2
MEMORY_ALLOWANCE_MB = 10
# Few addresses may fall on large or small units, so several such samples are timed.
FEW_ADDRESSES = 30
# A warm round is so short that one busy moment of the machine can spoil it.
WARM_ROUNDS_EACH = 4
LEAST_AGREEMENT = 0.995


def rounds_within(seconds: float, most: int) -> Iterator[int]:
    """Yields the numbers of rounds, at least one, for as long as there is time."""
    deadline = time.monotonic() + seconds
    for number in range(most):
        yield number
        if time.monotonic() > deadline:
            return


@dataclass
class Bench:
    field: Field
    scratch: Path
    rounds: int
    samples: int
    seconds: float
    counts: Sequence[int]
    misses: int = 0

    def verdict(self, holds: bool) -> str:
        self.misses += not holds
        return "ok" if holds else "MISS"

    def locate(self, name: str) -> Path:
        file = inputs.debug_file(inputs.installed(name.removesuffix("-expanded")))
        if not name.endswith("-expanded"):
            return file
        expanded = self.scratch / file.name
        if not expanded.exists():
            subprocess.run(["objcopy", "--decompress-debug-sections", file, expanded], check=True)
        return expanded

    def questions(self, name: str, addresses: Sequence[int]) -> Path:
        path = self.scratch / f"{name}.txt"
        path.write_text("".join(f"{address:#x}\n" for address in addresses))
        return path

    def agreeing_peers(self, file: Path, addresses: Sequence[int]) -> list[Contestant]:
        """Returns the peers that read the file, having checked our answers against theirs."""
        questions, answers = self.questions("agreement", addresses), self.scratch / "answers.txt"
        chains = {}
        for contestant in (self.field.command, self.field.batch, self.field.uwx, *self.field.peers):
            if contestant.run(self.field.measure, file, questions, 120, str(answers)):
                chains[contestant] = parse_chains(answers.read_text(errors="replace"))
        ours = chains[self.field.command]
        shares = {contestant.name: statistics.mean(theirs.get(a, []) == ours[a] for a in addresses)
                  for contestant, theirs in chains.items()}
        print("  agreement:", ", ".join(f"{name} {share:.1%}" for name, share in shares.items() if name != "ours"))
        if min(shares["batch"], shares["uwx"]) < 1 or shares["llvm"] < LEAST_AGREEMENT or "gimli" not in shares:
            sys.exit("The answers differ, so timing them would mean nothing.")
        return [peer for peer in self.field.peers if peer in chains]

    def report(self, title: str, ours: float, peers: dict[str, float], show: Callable[[str], str],
               target: float) -> None:
        ratio = ours / min(peers.values())
        print(f"  {title:<24}ratio {ratio:.2f} (at most {target:.2f}) {self.verdict(ratio <= target):<5}",
              ", ".join(f"{name} {show(name)}" for name in ("ours", *peers)), flush=True)

    def warm(self, file: Path, peers: Sequence[Contestant], addresses: Sequence[int]) -> None:
        questions = self.questions("warm", addresses)
        drivers = [peer for peer in peers if peer.has_driver]
        processes = {c.name: WarmProcess(c, file, questions) for c in (self.field.batch, self.field.uwx, *drivers)}
        trials = [(driver, work) for _, driver, work, _ in WARM_TARGETS]
        trials += [(peer.name, work) for peer in drivers for work in ("lines", "chains")]
        times: dict[tuple[str, str], list[float]] = {trial: [] for trial in trials}
        gains: dict[str, list[float]] = {work: [] for _, work, _ in THREAD_TARGETS}
        for round_number in rounds_within(WARM_ROUNDS_EACH * self.seconds, WARM_ROUNDS_EACH * self.rounds):
            for name, work in trials:
                if round_number == 0 or name in ("batch", "uwx") or times[name, work][0] < 3 * times["gimli", work][0]:
                    times[name, work].append(processes[name].nanoseconds(work))
            for work, each in gains.items():
                each.append(processes["batch"].nanoseconds(work, 1) / processes["batch"].nanoseconds(work, 2))
        best = {trial: min(each) for trial, each in times.items()}
        for process in processes.values():
            process.close()
        for title, driver, work, target in WARM_TARGETS:
            theirs = {peer.name: best[peer.name, "lines" if work == "lines" else "chains"] for peer in drivers}
            figures = {"ours": best[driver, work], **theirs}
            self.report(title, figures["ours"], theirs, lambda name: f"{figures[name]:,.0f} ns", target)
        for title, work, target in THREAD_TARGETS:
            gain = statistics.median(gains[work])
            print(f"  {title:<24}gain  {gain:.2f} (at least {target:.2f})", self.verdict(gain >= target))

    def best_runs(self, file: Path, peers: Sequence[Contestant], addresses: Sequence[int],
                  seconds: float) -> dict[str, Run]:
        """A peer far behind the fastest is run once, and stopped when it is hopelessly so."""
        questions = self.questions("process", addresses)
        best: dict[str, Run] = {}
        for _ in rounds_within(seconds, self.rounds):
            for contestant in (self.field.command, *peers):
                fastest = min((best[peer.name].seconds for peer in peers if peer.name in best), default=300.0)
                earlier = best.get(contestant.name)
                if earlier and contestant in peers and earlier.seconds > 2 * fastest:
                    continue
                run = contestant.run(self.field.measure, file, questions, math.ceil(2 * fastest) + 1)
                if not run:
                    sys.exit(f"{contestant.name} failed on {file}")
                best[contestant.name] = min(run, earlier or run)
        return best

    def process(self, name: str, file: Path, peers: Sequence[Contestant], addresses: Sequence[int]) -> None:
        for count in self.counts:
            crash_in_libjvm = name.startswith("libjvm") and count == FEW_ADDRESSES
            samples = [addresses[i * count:][:count] for i in range(self.samples if count <= FEW_ADDRESSES else 1)]
            each = [self.best_runs(file, peers, sample, self.seconds / len(samples)) for sample in samples]
            runs = {who: sorted(best[who] for best in each)[len(each) // 2] for who in each[0]}

            def show(who: str) -> str:
                run = runs[who]
                return f"{'' if run.finished else 'over '}{run.seconds * 1000:,.1f} ms {run.megabytes:.0f} MB"

            self.report(f"process, {count:,}", runs["ours"].seconds, {p.name: runs[p.name].seconds for p in peers},
                        show, LIBJVM_CRASH_TARGET if crash_in_libjvm else PROCESS_TARGETS[count])
            excess = max(best["ours"].megabytes - best["gimli"].megabytes for best in each)
            print(f"  {'':<24}memory {excess:+.0f} MB beside gimli (at most +{MEMORY_ALLOWANCE_MB})",
                  self.verdict(excess <= MEMORY_ALLOWANCE_MB))

    def cost_per_byte(self, name: str) -> tuple[float, float]:
        """Returns the nanoseconds and bytes that decoding all of a file takes, per byte of its entries and lines."""
        file = self.locate(name)
        listing = subprocess.run(["size", "-A", file], check=True, capture_output=True, text=True).stdout
        decoded = sum(int(row.split()[1]) for row in listing.splitlines()
                      if row.startswith((".debug_info ", ".debug_line ")))
        preparer = Contestant("ours", (self.field.command.command[0], "--debug-files", "-e"))
        runs = (preparer.run(self.field.measure, file, self.questions("none", []), 300) for _ in range(self.rounds))
        best = min(run for run in runs if run)
        cost = best.seconds * 1e9 / decoded, best.megabytes * 2**20 / decoded
        print(f"  {name:<24}{decoded / 1e6:.0f} MB: {cost[0]:.2f} ns and {cost[1]:.2f} bytes of memory a byte")
        return cost

    def scaling(self) -> None:
        print("decoding everything")
        small, large = self.cost_per_byte("python"), self.cost_per_byte("libjvm-expanded")
        for what, before, after in zip(("time", "memory"), small, large):
            print(f"  {what + ' per byte':<24}ratio {after / before:.2f} (at most 1.00)", self.verdict(after <= before))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--files", nargs="+", choices=FILES, default=FILES)
    parser.add_argument("--workloads", nargs="+", choices=WORKLOADS, default=WORKLOADS)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--samples", type=int, default=7, help=f"of up to {FEW_ADDRESSES} addresses; the median counts")
    parser.add_argument("--counts", nargs="+", type=int, choices=PROCESS_TARGETS, default=list(PROCESS_TARGETS),
                        help="of the addresses that a whole process is given")
    parser.add_argument("--seconds", type=float, default=math.inf,
                        help="after about this long on one figure, begin no further round")
    options = parser.parse_args()
    scratch = options.build / "bench/symbolize/scratch"
    bench = Bench(Field.in_build(options.build), scratch, options.rounds, options.samples, options.seconds,
                  options.counts)
    bench.scratch.mkdir(exist_ok=True)
    for name in options.files if options.workloads != ["scaling"] else ():
        file = bench.locate(name)
        print(f"{name} ({file.stat().st_size / 1e6:.0f} MB)", flush=True)
        addresses = inputs.sample_addresses(file, max(PROCESS_TARGETS))
        peers = bench.agreeing_peers(file, addresses[:1000])
        # Once it is warm, a compressed file is the same as its expanded twin.
        if "warm" in options.workloads and name != "libjvm":
            bench.warm(file, peers, addresses)
        if "process" in options.workloads:
            bench.process(name, file, peers, addresses)
    if "scaling" in options.workloads:
        bench.scaling()
    print(f"{bench.misses} targets missed")


if __name__ == "__main__":
    main()
