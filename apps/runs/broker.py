"""The carrier with Redis. A message only says that a run is waiting: the table is the record."""

import logging
import threading
from functools import cache
from pathlib import Path

from celery import Celery, signals
from django.db import Error, connection
from django.db.models import Q
from django.db.models.functions import Now
from kombu.exceptions import OperationalError
from redis import RedisError

from apps.runs.chores import start_chores
from apps.runs.limits import limits
from apps.runs.models import Run, Status
from apps.runs.recovery import keep_watch
from apps.runs.redis_address import redis_address
from apps.runs.supervisor import carry_out_next

_TASK = "hra.carry_out"
logger = logging.getLogger(__name__)


@cache
def _celery(url: str) -> Celery:
    app = Celery("hra", broker=url, set_as_current=False, fixups=[])
    app.conf.update(
        # Installations that share a Redis must not take each other's ids.
        task_default_queue=f"hra.{Path(connection.settings_dict['NAME']).name}",
        task_ignore_result=True,
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_redirect_stdouts=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        worker_cancel_long_running_tasks_on_connection_loss=False,
        broker_transport_options={"socket_connect_timeout": 2, "socket_timeout": 5},
    )
    return app


def _send(run_ids: list[int]) -> None:
    app = _celery(redis_address())
    with app.connection_for_write() as redis:
        redis.ensure_connection(max_retries=0)
        for run_id in run_ids:
            # Noted first, so that it cannot hide that the run has been put back meanwhile.
            Run.objects.filter(pk=run_id).update(sent_at=Now())
            app.send_task(_TASK, [run_id], connection=redis, retry=False)


def announce(run_id: int) -> None:
    """From a thread of its own, so that a Redis that is silent does not hold up the save."""

    def send() -> None:
        try:
            _send([run_id])
        except (OperationalError, RedisError) as error:
            logger.warning("Redis does not answer. Run %d waits until it does. %s", run_id, error)
        except Error:
            logger.warning("The database does not answer. Run %d waits until it does.", run_id)
        finally:
            connection.close()

    threading.Thread(target=send, daemon=False).start()


def _send_waiting() -> None:
    """Those that never reached Redis, were lost there, or were taken back from a dead worker."""
    overdue = Q(sent_at=None) | Q(sent_at__lt=Now() - 3 * limits().silence)
    waiting = Run.objects.filter(overdue, status=Status.QUEUED).order_by("id")
    _send(list(waiting.values_list("id", flat=True)))


def work(concurrency: int) -> None:
    """Be a Celery worker until stopped. Threads will do, since each job has its own process."""
    limits()
    app, stopping = _celery(redis_address()), threading.Event()

    def take(_announced: int) -> None:
        """Users take turns, so this need not be the run that the message was sent for."""
        try:
            carry_out_next(stopping)
        finally:
            connection.close()

    app.task(name=_TASK)(take)
    signals.worker_shutting_down.connect(lambda **_: stopping.set(), weak=False)
    watch = threading.Thread(target=keep_watch, args=[stopping, _send_waiting], daemon=True)
    watch.start()
    start_chores(stopping)
    try:
        app.Worker(
            pool_cls="threads",
            concurrency=concurrency,
            quiet=True,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        ).start()
    finally:
        stopping.set()
        watch.join()
