"""Run by scripts/bench, under Xvfb: prints the tables of docs/reference/performance.md."""

import argparse
import contextlib
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from typing import Any, Iterator, NamedTuple

WIDTH, HEIGHT = 1920, 1080
POINTS = 10**8
RUNS = 3
ENGINES = ("gpu", "cpu", "reference")
PLOTTING_SECONDS = 2

# The fern's maps with y turned over, as flam3's y points down. No density estimation, no filter.
FLAME = """<flame size="{width} {height}" center="{x} {y}" scale="{scale}" quality="{quality}"
  supersample="1" filter="0" estimator_radius="0" temporal_samples="1" palette="15">
<xform weight="0.01" color="0" linear="1" coefs="0 0 0 0.16 0 0"/>
<xform weight="0.85" color="0.33" linear="1" coefs="0.85 0.04 -0.04 0.85 0 -1.6"/>
<xform weight="0.07" color="0.67" linear="1" coefs="0.2 -0.23 0.26 0.22 0 -1.6"/>
<xform weight="0.07" color="1" linear="1" coefs="-0.15 -0.26 -0.28 0.24 0 -0.44"/>
</flame>"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost_of(command: list[str], runs: int = RUNS) -> Cost:
    """The median time of a few runs, and the most memory that one held."""
    times, peak = [], 0
    for _ in range(runs):
        start = time.monotonic()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            sys.exit(f"bench: failed: {' '.join(command)}")
        times.append(time.monotonic() - start)
        peak = max(peak, usage.ru_maxrss)
    return Cost(statistics.median(times), peak * 1024 / 1e6)


def ask(*command: str) -> Any:
    return json.loads(subprocess.check_output([*command, "--json"]))


def flam3_seconds(view: Any, points: int, threads: str) -> float:
    with open("fern.flam3", "w", encoding="ascii") as flame:
        flame.write(FLAME.format(
            width=WIDTH, height=HEIGHT, x=view["center"][0], y=-float(view["center"][1]),
            scale=HEIGHT / float(view["span"]), quality=points / WIDTH / HEIGHT))
    return cost_of(["env", f"nthreads={threads}", "verbose=0", "in=fern.flam3", "out=flam3.png",
                    "flam3-render"], 1).seconds


@contextlib.contextmanager
def window_manager() -> Iterator[None]:
    with subprocess.Popen(["openbox"], stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as manager:
        try:
            time.sleep(1)
            yield
        finally:
            manager.terminate()


def frames_in_window(command: list[str], script: str,
                     before: str = "") -> tuple[float, list[float]]:
    """The seconds from launch to the first picture, and between frames during xdotool's script."""
    start = time.monotonic()
    with subprocess.Popen([*command, "--size", "1280x720"], stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL, text=True,
                          env={**os.environ, "CHAOSGAME_LOG_FRAMES": "1"}) as window:
        assert window.stdout
        launch = float(window.stdout.readline().split()[0]) - start
        subprocess.run(f"xdotool sleep 0.5 {before} sleep 0.5".split(), check=True)
        begin = time.monotonic()
        subprocess.run(["xdotool", *script.split()], check=True)
        end = time.monotonic()
        subprocess.run(["xdotool", "key", "q"], check=True)
        stamps = [float(line.split()[0]) for line in window.stdout]
    during = [begin] + [stamp for stamp in stamps if begin < stamp < end] + [end]
    return launch, [later - earlier for earlier, later in zip(during, during[1:])]


def frames_in_drag(program: str, scene: str) -> float:
    """Frames a second while the mouse pans a flat scene, or orbits a 3D one."""
    moves = "".join(f" mousemove {540 + 2 * abs(step % 200 - 100)} 400 sleep 0.005"
                    for step in range(400))
    _, gaps = frames_in_window([program, scene], f"mousemove 640 400 mousedown 1{moves} mouseup 1")
    return len(gaps) / sum(gaps)


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def head(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def render_fern(program: str, threads: str) -> list[str]:
    return [program, "render", "fern", "--size", f"{WIDTH}x{HEIGHT}", "--threads", threads,
            "-o", "ours.png"]


def engines_that_run(render: list[str]) -> list[str]:
    """One that does not says why on stderr. This also warms the driver's cache of shaders."""
    return [engine for engine in ENGINES
            if subprocess.run([*render, "--engine", engine, "--points", "1e6"], check=False,
                              stdout=subprocess.DEVNULL).returncode == 0]


def spread(label: str, values: list[float], unit: str) -> None:
    row(label, f"{statistics.median(values):.1f}{unit}",
        f"{min(values):.1f}{unit} to {max(values):.1f}{unit}")


def print_flam3(program: str, threads: str, rounds: int) -> None:
    """A machine's speed drifts, so the programs take turns and each ratio is of one round."""
    view = ask(program, "info", "fern", "--size", f"{WIDTH}x{HEIGHT}")
    render = render_fern(program, threads)
    ratios: dict[str, list[float]] = {engine: [] for engine in engines_that_run(render)}
    flam3_rates, whole_ratios = [], []
    for number in range(rounds):
        print(f"bench: round {number + 1} of {rounds}", file=sys.stderr)
        brief = flam3_seconds(view, POINTS // 100, threads)
        whole = flam3_seconds(view, POINTS, threads)
        flam3_rate = (POINTS - POINTS // 100) / (whole - brief)
        flam3_rates.append(flam3_rate / 1e6)
        whole_ratios.append(whole / cost_of([*render, "--points", str(POINTS)], 1).seconds)
        for engine, values in ratios.items():
            ours = ask(*render, "--engine", engine, "--time", str(PLOTTING_SECONDS))
            values.append(ours["points"] / ours["seconds"] / flam3_rate)

    head(f"Fern at {WIDTH}x{HEIGHT}", "Median", f"Range (rounds: {rounds})")
    spread("flam3-render, million points a second", flam3_rates, "")
    for engine, values in ratios.items():
        spread(f"`{engine}` beside flam3-render", values, "x")
    spread("whole `render` of 1e8 points, PNG included", whole_ratios, "x")


def fern_rate(engine: Any) -> float:
    return float(engine["scenes"]["fern"]["points_per_second"])


def print_engines(engines: list[Any]) -> None:
    head("Million points a second", *(engine["engine"] for engine in engines), "In view")
    for scene, first in engines[0]["scenes"].items():
        rates = (engine["scenes"][scene]["points_per_second"] / 1e6 for engine in engines)
        row(scene, *(f"{rate:,.0f}" for rate in rates), f"{first['share_in_view']:.0%}")


def print_planning_and_noise(bench: Any) -> None:
    head("Planning, in ms", "Median frame", "Worst 1%", "From nothing")
    for scene, times in bench["planning"].items():
        row(scene, *(f"{seconds * 1e3:.1f}" for seconds in times.values()))
    head(f"Error after 50 ms on `{bench['noise_engine']}`", "Ours", "Plain game")
    for scene, errors in bench["noise"].items():
        row(scene, f"{errors['view']:.1%}", f"{errors['plain']:.1%}")


def write_genome(path: str, millions: int) -> None:
    """Random bases in lines of 80, a record for each million."""
    letters = bytes(b"ACGT"[byte % 4] for byte in range(256))
    generator = random.Random(1)
    with open(path, "wb") as genome:
        for record in range(millions):
            bases = generator.randbytes(10**6).translate(letters)
            genome.write(b">%d\n" % record)
            genome.writelines(bases[at:at + 80] + b"\n" for at in range(0, len(bases), 80))


def print_sequences(program: str, bench: Any) -> None:
    head("FASTA", "Measured")
    for name, read in bench["fasta"].items():
        row(name, f"{read['bases_per_second'] / 1e6:,.0f} million bases a second")
    costs = []
    for millions in (30, 300):
        write_genome("genome.fa", millions)
        costs.append(cost_of([program, "render", "genome.fa", "--kmer", "8", "--hits", "8.npy"]))
    row("whole `render --kmer 8 --hits`, for 30 and 300 million bases",
        " and ".join(f"{cost.seconds:.2f} s in {cost.megabytes:.0f} MB" for cost in costs))


def print_window(program: str) -> None:
    with window_manager():
        runs = [frames_in_window([program, "fern"], "sleep 6", "mousemove 800 400 key a")
                for _ in range(RUNS)]
        orbit = statistics.median(frames_in_drag(program, "sponge") for _ in range(RUNS))
    frames = sorted(frame for _, gaps in runs for frame in gaps)
    row("window at 1280x720, zooming", f"{1 / statistics.median(frames):.0f} frames a second; "
        f"worst 1%: {frames[len(frames) * 99 // 100] * 1e3:.0f} ms")
    row("the same, orbiting the solid sponge", f"{orbit:.0f} frames a second")
    row("launch to first picture", f"{statistics.median(launch for launch, _ in runs):.2f} s")


def print_costs(program: str, threads: str, bench: Any) -> None:
    render = [*render_fern(program, threads), "--points"]
    cpu = [fern_rate(engine) for engine in bench["engines"] if engine["engine"] == "cpu"]
    head("The fern", "Measured")
    row(f"`cpu`: {threads} threads beside one", f"{cpu[0] / cpu[-1]:.2f}x")
    memory = [cost_of([*render, str(count), "--engine", "cpu"]) for count in (POINTS, 10 * POINTS)]
    row("memory of `cpu`, for 1e8 and 1e9 points",
        " and ".join(f"{cost.megabytes:.0f} MB" for cost in memory))
    tiled = [cost_of([*render, count, "--size", "20000x20000"], 1) for count in ("1e10", "2e10")]
    row("20,000x20,000, for 1e10 and 2e10 points",
        " and ".join(f"{cost.seconds:.0f} s in {cost.megabytes:.0f} MB" for cost in tiled))
    print_window(program)


def print_own_figures(program: str, threads: str) -> None:
    bench = ask(program, "bench", "--threads", threads)
    print()
    for engine in bench["engines"]:
        print(f"- `{engine['engine']}`: {engine['device']}")
    print_engines([engine for engine in bench["engines"] if len(engine["scenes"]) > 1])
    print_costs(program, threads, bench)
    print_planning_and_noise(bench)
    print_sequences(program, bench)


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def main(program: str, arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench")
    parser.add_argument("--flam3-only", action="store_true",
                        help="only the comparison with flam3-render")
    parser.add_argument("--rounds", type=positive, default=5, metavar="N",
                        help="the rounds of that comparison; 5 unless given")
    parser.add_argument("threads", type=positive, nargs="?", default=len(os.sched_getaffinity(0)),
                        metavar="THREADS", help="one a processor unless given")
    options = parser.parse_args(arguments)
    threads = str(options.threads)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["LP_NUM_THREADS"] = threads
        os.environ["XDG_STATE_HOME"] = folder
        print_flam3(program, threads, options.rounds)
        if not options.flam3_only:
            print_own_figures(program, threads)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
