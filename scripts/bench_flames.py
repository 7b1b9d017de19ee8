"""Run by scripts/bench --flames, under Xvfb: flames beside flam3-render, and in the window."""

import argparse
import os
import re
import statistics
import sys
import tempfile

from bench import (HEIGHT, WIDTH, ask, cost_of, frames_in_drag, head, positive, row,
                   window_manager)

UNFILTERED = {"supersample": 1, "oversample": 1, "filter": 0, "estimator_radius": 0}
PLOTTING_QUALITY = 5
PLOTTING_SECONDS = 1
GLOWS = ("tetrahedron", "sponge", "fern-3d")


def write_flame(source: str, settings: dict[str, float]) -> None:
    """The file's first flame as bench.flam3, at the benchmark's size and with these settings."""
    flame = re.search(r"<flame\s([^>]*)>(.*?</flame>)", source, re.DOTALL)
    if not flame:
        sys.exit("bench: a file has no <flame>")
    attributes = dict(re.findall(r'(\w+)="([^"]*)"', flame[1]))
    scale = float(attributes["scale"]) * HEIGHT / float(attributes["size"].split()[1])
    attributes |= {"size": f"{WIDTH} {HEIGHT}", "scale": str(scale), "temporal_samples": "1",
                   "passes": "1", **{name: str(value) for name, value in settings.items()}}
    with open("bench.flam3", "w", encoding="latin-1") as file:
        file.write("<flame" + "".join(f' {name}="{value}"' for name, value in attributes.items())
                   + ">" + flame[2])


def flam3_seconds(source: str, settings: dict[str, float], threads: str) -> float:
    write_flame(source, settings)
    return cost_of(["env", f"nthreads={threads}", "verbose=0", "in=bench.flam3", "out=flam3.png",
                    "flam3-render"], 1).seconds


def measure_plotting(program: str, source: str, threads: str) -> list[float]:
    """flam3's million points a second, and cpu and gpu beside that."""
    brief = flam3_seconds(source, {**UNFILTERED, "quality": 0.1}, threads)
    longer = flam3_seconds(source, {**UNFILTERED, "quality": PLOTTING_QUALITY + 0.1}, threads)
    flam3_rate = PLOTTING_QUALITY * WIDTH * HEIGHT / (longer - brief)
    runs = (ask(program, "render", "bench.flam3", "--threads", threads, "--engine", engine,
                "--points", "1e12", "--time", str(PLOTTING_SECONDS), "--hits", "ours.npy")
            for engine in ("cpu", "gpu"))
    return [flam3_rate / 1e6, *(run["points"] / run["seconds"] / flam3_rate for run in runs)]


def measure_whole(program: str, source: str, threads: str, quality: int, side: int) -> list[float]:
    """A render with the file's own filters beside flam3's, and its megabytes. Both supersample so
    many times, which chaosgame would not do at this size unless it is told to."""
    whole = flam3_seconds(source, {"quality": quality, "supersample": side, "oversample": side},
                          threads)
    cost = cost_of([program, "render", "bench.flam3", "--threads", threads, "--engine", "cpu",
                    "--points", str(quality * WIDTH * HEIGHT), "--supersample", str(side),
                    "-o", "ours.png"], 1)
    return [whole / cost.seconds, cost.megabytes]


def measure_glows(program: str, paths: list[str], threads: str) -> None:
    def rate(*scene: str) -> float:
        run = ask(program, "render", *scene, "--size", f"{WIDTH}x{HEIGHT}", "--threads", threads,
                  "--engine", "cpu", "--supersample", "1", "--time", str(PLOTTING_SECONDS),
                  "--hits", "ours.npy")
        return float(run["points"] / run["seconds"])

    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        median = statistics.median(rate(path) for path in paths)
        head("3D glow on `cpu`", "Beside the median flame")
        for preset in GLOWS:
            row(preset, f"{rate(preset, '--style', 'glow') / median:.2f}x")


def measure_zooms(program: str, paths: list[str], threads: str) -> None:
    """Points in view a second on cpu, as ratios."""
    head("Flame", "100x beside the plain game", "1,000x beside the plain game",
         "Unzoomed beside 1,000x", "Unzoomed beside 1,000,000x")
    rows = []
    for path in paths:
        rates = ask(program, "bench", path, "--engine", "cpu", "--threads", threads)
        rows.append([*(rates[key] / max(rates[f"plain_{key}"], 1e-9)
                       for key in ("at_1e2", "at_1e3")),
                     *(rates["unzoomed"] / max(rates[key], 1) for key in ("at_1e3", "at_1e6"))])
        row(os.path.basename(path), *(f"{value:,.2f}" for value in rows[-1]))
    row("median", *(f"{statistics.median(column):,.2f}" for column in zip(*rows)))


def main(program: str, arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench --flames")
    parser.add_argument("--threads", type=positive, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--whole", type=positive, metavar="QUALITY",
                        help="time whole renders, with so many points a pixel")
    parser.add_argument("--supersample", type=positive, default=1, metavar="N",
                        help="of whole renders, in place of the file's")
    parser.add_argument("--zoom", action="store_true", help="time deep views")
    parser.add_argument("--glow", action="store_true", help="time 3D presets beside these flames")
    parser.add_argument("files", nargs="+", metavar="FILE")
    options = parser.parse_args(arguments)
    threads = str(options.threads)
    paths = [os.path.abspath(name) for name in options.files]
    if options.zoom or options.glow:
        (measure_zooms if options.zoom else measure_glows)(program, paths, threads)
        return
    rows = []
    head("Flame", *(("Whole `render`", "MB") if options.whole else
                    ("flam3, million points a second", "`cpu`", "`gpu`", "Frames a second")))
    with tempfile.TemporaryDirectory() as folder, window_manager():
        os.chdir(folder)
        os.environ |= {"LP_NUM_THREADS": threads, "XDG_STATE_HOME": folder}
        for path in paths:
            with open(path, encoding="latin-1") as file:
                source = file.read()
            if options.whole:
                rows.append(measure_whole(program, source, threads, options.whole,
                                          options.supersample))
            else:
                rows.append([*measure_plotting(program, source, threads),
                             frames_in_drag(program, path)])
            row(os.path.basename(path), *(f"{value:.1f}" for value in rows[-1]))
    row("geometric mean", *(f"{statistics.geometric_mean(column):.1f}" for column in zip(*rows)))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
