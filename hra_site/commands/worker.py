"""Carry out background runs, as a Celery worker. It needs REDIS_URL."""

import argparse
import sys

from hra_core.errors import InputError
from hra_site.django_setup import using_the_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--concurrency", metavar="N", type=int, default=2, help="runs at once; default: %(default)s"
    )
    parser.add_argument(
        "--check", action="store_true", help="only say whether a worker on this host is listening"
    )


def run(arguments: argparse.Namespace) -> None:
    if arguments.concurrency < 1:
        raise InputError.at("--concurrency", f"Give 1 or more, not {arguments.concurrency}.")

    with using_the_database():
        from django.conf import settings

        from hra_site.database_timeouts import limit_database_waits

        if not settings.REDIS_URL:
            cause = "This is not set. Without Redis, hra serve carries out the runs itself."
            raise InputError.at("REDIS_URL", cause)
        limit_database_waits()
        if arguments.check:
            from apps.runs.recovery import worker_is_listening

            # A worker reports only while it reaches both Redis and the database.
            if not worker_is_listening(on_this_host=True):
                sys.exit("No worker on this host has been heard lately.")
            print("A worker on this host is listening.")
        else:
            from apps.request_runs.carrier import carrying_requests
            from apps.runs.broker import work
            from apps.runs.redis_address import redis_address

            redis_address()  # A bad one is named before any lane starts.
            print("Taking runs. Press Ctrl+C to stop.", flush=True)
            with carrying_requests():
                work(arguments.concurrency)
