"""PostgreSQL behind PgBouncer in transaction mode, where no client keeps a session."""

import os
import subprocess

from benchmarks.compose import free_ports
from tests.remote import Account, Writer
from tests.servers import listening, own_stack, program
from tests.waiting import until

SETTINGS = """
[databases]
hra = host=127.0.0.1 port={database}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = users
pool_mode = transaction
default_pool_size = 3
"""
# Says when it has its turn, and keeps that until it is told to end.
IN_TURN = """
from apps.onboarding.first_start import _in_turn
with _in_turn():
    print("in turn", flush=True)
    input()
"""
LOCKS = """
from django.db import connection
with connection.cursor() as cursor:
    cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [int.from_bytes(b"hra")])
    print(*cursor.fetchone())
"""


def test_servers_take_turns_to_start_and_then_work():
    with own_stack() as stack:
        bouncer, [port], folder = program("pgbouncer"), free_ports(1), stack.folder
        stack.up("database")
        (folder / "users").write_text(f'"hra" "{stack.settings["POSTGRES_PASSWORD"]}"')
        (folder / "pool.ini").write_text(SETTINGS.format(port=port, **stack.ports))
        stack.places["database:5432"] = f"127.0.0.1:{port}"
        user = "nobody" if os.geteuid() == 0 else None  # It refuses to run as root.
        shell = "hra", "manage", "shell", "--no-imports", "-c"

        def turn_is_free():
            return {b"True\n": True, b"False\n": False}[stack.run("web", *shell, LOCKS).stdout]

        with listening([bouncer, "-q", "pool.ini"], port, cwd=folder, user=user):
            pipes, env = (
                {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE},
                stack.environment("web"),
            )
            with subprocess.Popen([*shell, IN_TURN], env=env, cwd=folder, **pipes) as first:
                try:
                    assert first.stdout.readline() == b"in turn\n"
                    assert not turn_is_free()
                finally:
                    first.kill()
            until(turn_is_free)

            stack.use_image_alone()
            stack.settings |= {name: env[name] for name in ("DATABASE_URL", "PGPASSWORD")}
            stack.up("web")
            assert turn_is_free()
            with Writer(Account.add(stack.url, env)) as writer:
                backup = stack.run("web", "hra", "backup", "-")
            assert backup.stderr == b"Backed up 1 account and 1 study.\n"
            writer.assert_nothing_lost()
            stack.kill("web")
