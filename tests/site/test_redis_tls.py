"""A rediss:// address, against a Redis of the test's own with a certificate for localhost."""

import pytest
import trustme
from kombu.exceptions import OperationalError

from apps.runs import broker
from benchmarks.compose import free_ports
from hra_core.errors import InputError
from tests.servers import listening, program


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    folder, authority, [port] = tmp_path_factory.mktemp("redis"), trustme.CA(), free_ports(1)
    authority.cert_pem.write_to_path(folder / "ca.pem")
    authority.issue_cert("localhost").private_key_and_cert_chain_pem.write_to_path(folder / "own")
    options = f"--bind 127.0.0.1 --port 0 --tls-port {port} --tls-auth-clients no"
    command = [program("redis-server"), *options.split(), "--tls-cert-file", "own"]
    with listening([*command, "--tls-key-file", "own"], port, cwd=folder):
        yield {"port": port, "ca": folder / "ca.pem"}


@pytest.fixture
def connect(redis, settings):
    def to(address):
        settings.REDIS_URL = f"rediss://{address}".format(**redis)
        broker._send([])

    return to


@pytest.mark.parametrize(
    "address",
    ["localhost:{port}/0", "127.0.0.1:{port}/0?ssl_ca_certs={ca}"],
    ids=["signer", "name"],
)
def test_a_certificate_that_does_not_fit_is_refused(connect, address):
    with pytest.raises(OperationalError, match="certificate verify failed"):
        connect(address)


@pytest.mark.parametrize("option", ["ssl_ca_certs={ca}", "ssl_cert_reqs=none"])
def test_the_address_can_name_an_authority_or_waive_the_check(connect, option):
    connect(f"localhost:{{port}}/0?{option}")


def test_the_systems_authorities_count(connect, redis, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(redis["ca"]))
    connect("localhost:{port}/0")


def test_a_misspelt_option_does_not_turn_the_check_off(connect):
    with pytest.raises(InputError, match="ssl_cert_reqs"):
        connect("localhost:{port}/0?ssl_cert_reqs=Required")
