"""What an authenticator app does, written from RFC 6238 and not with the library under test."""

import hmac
import re
import time
from base64 import b32decode


def code_for(key, steps_ahead=0, at=None):
    step = int(at or time.time()) // 30 + steps_ahead
    mac = hmac.digest(b32decode(key.replace(" ", "")), step.to_bytes(8, "big"), "sha1")
    start = mac[-1] & 15
    return f"{(int.from_bytes(mac[start : start + 4], 'big') & 0x7FFFFFFF) % 10**6:06}"


def add_app(client):
    """Returns its key, and the recovery codes."""
    page = client.get("/account/sign-in/app/").content.decode()
    key = re.search(r'id="key">([^<]+)', page)[1]
    shown = client.post("/account/sign-in/app/", {"code": code_for(key)}, follow=True)
    return key, re.findall(r"<code>([a-z2-7-]{19})<", shown.content.decode())
