"""Experts and analysts at work together, on servers that this starts: python -m benchmarks.load

It fails on an error or a lost answer. Times are only reported, since they depend on the machine.
"""

import argparse
import itertools
import math
import os
import random
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress

import django
import numpy as np
import psutil

from benchmarks.compose import Stack, compose_stack, family, free_ports, missing_programs
from benchmarks.load_people import Person
from hra_site.environment import use_site_settings

_LARGE_RUNS = 30
_EVERY, _QUICKER = 3, (2, 1.5, 1, 0.5)
"""Seconds between one person's actions."""


def start_servers(stack: Stack, embedded: bool) -> None:
    """Also makes their database this process's own, for the studies to be put in."""
    if embedded:
        stack.use_image_alone()
    else:
        # What cpu_shares does in a container. A step of niceness divides the usual 1,024 by 1.25.
        worker = stack.services["worker"]
        worker["command"][:0] = "nice", f"-n{math.log(1024 / worker['cpu_shares'], 1.25):.0f}"
    stack.up("web", *([] if embedded else ["worker"]))
    for name in [name for name in os.environ if name.startswith(("HRA_", "DATABASE_", "REDIS_"))]:
        del os.environ[name]
    os.environ |= stack.environment("web")
    use_site_settings()
    django.setup()


def start_second_server(stack: Stack) -> str:
    [port] = free_ports(1)
    first, stack.places["8000"] = stack.places["8000"], str(port)
    stack.start("web", "second web")
    while not stack.is_healthy("web"):
        time.sleep(0.3)
    stack.places["8000"] = first
    return f"http://127.0.0.1:{port}"


def play(people: list[Person], seconds: float, every: float) -> None:
    for person in people:
        person.seconds.clear()
        person.turned_away = 0
    start = time.monotonic()
    threads = [
        threading.Thread(target=person.work, args=[start, seconds, every, random.Random(number)])
        for number, person in enumerate(people)
    ]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()


def without_runs(stack: Stack, label: str) -> Iterator[psutil.Process]:
    for process in family(stack.processes[label]):
        with suppress(psutil.NoSuchProcess):
            if not " ".join(process.cmdline()).endswith("runs.child"):
                yield process


def processor_seconds(stack: Stack) -> dict[str, float]:
    """Unlike the times, these change little when the machine has other work. Runs are left out."""
    found: dict[str, float] = dict.fromkeys(stack.processes.keys() - {"worker", "redis"}, 0)
    for name in found:
        for process in without_runs(stack, name):
            with suppress(psutil.NoSuchProcess):
                # With the children that have ended, if those were connections and not runs.
                found[name] += sum(process.cpu_times()[: 4 if name == "database" else 2])
    return found


def measure(stack: Stack, people: list[Person], name: str, seconds: int, every: float) -> None:
    before, start = processor_seconds(stack), time.monotonic()
    play(people, seconds, every)
    took = max(seconds, time.monotonic() - start - every)
    cores = sum(now - before[label] for label, now in processor_seconds(stack).items()) / took
    times = [each for person in people for taken in person.seconds.values() for each in taken]
    marks = " | ".join(f"{1000 * x:,.0f} ms" for x in np.percentile(times, [50, 95, 100]))
    refused = sum(person.turned_away for person in people)
    print(f"| {name} | {len(times) / took:.0f} | {marks} | {refused} | {cores:.2f} |", flush=True)


def measure_all(stack: Stack, urls: list[str], arguments: argparse.Namespace) -> list[str]:
    """Returns what went wrong."""
    from apps.runs.models import Run, Status
    from benchmarks.load_slow_work import SlowWork
    from benchmarks.load_studies import people_of_one_study, queue_large_runs

    analysts, seconds = max(1, arguments.people // 6), arguments.seconds
    people = people_of_one_study(itertools.cycle(urls), arguments.people - analysts, analysts)
    for person in people:
        person.arrive()
    print("| | Answered a second | Median | 95th percentile | Slowest | Turned away | Cores |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    faults, notes = [], []
    if arguments.saturate:
        for every in _QUICKER:
            measure(stack, people, f"Each acts every {every:g} s", seconds, every)
    else:
        measure(stack, people, f"{len(people)} people", seconds, _EVERY)
        slow, stopping = SlowWork(stack.url), threading.Event()
        threads = slow.start(stopping)
        measure(stack, people, "With a PDF, a submission and an import", seconds, _EVERY)
        stopping.set()
        for thread in threads:
            thread.join()
        faults += slow.errors
        notes += [f"{n}: {len(x)}, of {np.median(x):.0f} s each." for n, x in slow.seconds.items()]
        runs = Run.objects.filter(study=queue_large_runs(_LARGE_RUNS))
        measure(stack, people, "With two large calculations", seconds, _EVERY)
        faults += [f"A run failed: {run.failure} {run.message}" for run in runs.exclude(failure="")]
        if not runs.filter(status=Status.RUNNING):
            faults.append("The runs ran out, so the load was too light.")
    errors = [error for person in people for error in person.errors]
    lost = sum(person.lost() for person in people)
    largest = max(each.memory_info().rss for each in without_runs(stack, "web"))
    print(
        f"\nErrors: {len(errors)}. Lost: {lost}. Largest web process: {largest >> 20} MB.", *notes
    )
    faults += errors[:10] + [f"{lost} answers or saves were lost."] * bool(lost)
    return faults + [line for line in stack.log("web").splitlines() if "is locked" in line][:10]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=200, help="default: %(default)s")
    parser.add_argument(
        "--seconds", type=int, default=45, help="of each part; default: %(default)s"
    )
    parser.add_argument("--saturate", action="store_true", help="have them act ever faster")
    servers = parser.add_mutually_exclusive_group()
    servers.add_argument("--embedded", action="store_true", help="on hra serve with SQLite")
    servers.add_argument("--two-servers", action="store_true", help="half of them on a second one")
    arguments = parser.parse_args()
    if arguments.seconds < _EVERY or arguments.people < 2:
        parser.error(f"Give at least {_EVERY} seconds and 2 people.")
    if not arguments.embedded and (missing := missing_programs()):
        parser.error(f"Install PostgreSQL and Redis. Not found: {', '.join(missing)}.")
    with compose_stack() as stack:
        start_servers(stack, arguments.embedded)
        urls = [stack.url, *([start_second_server(stack)] if arguments.two_servers else [])]
        faults = measure_all(stack, urls, arguments)
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
