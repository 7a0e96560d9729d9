"""With a real OpenID provider, which is oidc-provider on Node, and Chromium's virtual passkeys."""

import json
import re
import shutil
import subprocess
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from apps.accounts.models import User
from apps.accounts.passwords import password_link
from benchmarks.compose import free_ports
from hra_site.environment import Provider
from tests.apps.sign_in.codes import code_for
from tests.browser.checks import assert_accessible
from tests.clients import PASSWORD
from tests.servers import ROOT, listening, program


@pytest.fixture(scope="module")
def issuer(tmp_path_factory, live_server):
    folder, [port] = tmp_path_factory.mktemp("provider"), free_ports(1)
    shutil.copytree(ROOT / "tests/provider", folder, dirs_exist_ok=True)
    subprocess.run([program("npm"), "ci", "--silent", "--no-audit"], cwd=folder, check=True)
    back = f"{live_server.url}/sign-in/provider/return/"
    with listening([program("node"), "server.mjs", str(port), back], port, cwd=folder):
        yield f"http://127.0.0.1:{port}"


@pytest.fixture
def visitor(open_page, issuer, settings, live_server):
    settings.PUBLIC_URL = live_server.url
    settings.PROVIDER = Provider(issuer, "hra", "made-up-secret", "Plant ID", ())
    return lambda user=None: open_page(user, hosts=[issuer])


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def expect_heading(page, text):
    expect(page.get_by_role("heading", level=1)).to_have_text(text)
    assert_accessible(page)


def vouch(page, **claims):
    page.locator("[name=claims]").fill(json.dumps(claims) if claims else "")
    press(page, "Go on")


def by_provider(page, wanted="/teams/", **claims):
    page.goto(wanted)
    page.get_by_role("link", name="Sign in with Plant ID").click()
    vouch(page, **claims)


def give_password(page, user):
    page.get_by_label("E-mail address").fill(user.email)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")


def test_a_verified_address_signs_in_and_an_unverified_one_must_be_connected(visitor, owner, other):
    by_provider(page := visitor(), sub="a", email=owner.email, email_verified=True)
    expect_heading(page, "Teams")
    expect(page.get_by_role("link", name="Study owner")).to_be_visible()

    unverified = {"sub": "b", "email": other.email, "email_verified": False}
    by_provider(page := visitor(), **unverified)
    expect_heading(page, "This sign-in did not work")
    expect(page.get_by_text("not verified on both sides")).to_be_visible()
    page.reload()
    expect(page.get_by_text("has expired, or has been used")).to_be_visible()

    (page := visitor(other)).goto("/account/sign-in/")
    press(page, "Connect your accounts")
    vouch(page, **unverified)
    expect(page.get_by_text("Your accounts are connected.")).to_be_visible()
    by_provider(page := visitor(), **unverified)
    expect(page.get_by_role("link", name="Another user")).to_be_visible()


def test_a_server_that_requires_the_provider(visitor, empty, other, settings):
    link = urlsplit(empty.post("invitations/", role="analyst")["url"]).path
    settings.REQUIRED_SIGN_IN = "provider"
    (page := visitor()).goto(link)
    page.get_by_role("link", name="Sign in to accept").click()
    expect_heading(page, "Sign in")
    expect(page.get_by_label("Password")).to_have_count(0)
    page.get_by_role("link", name="Sign in with Plant ID").click()
    vouch(page, sub="c", email="new@example.org", name="Shift lead")
    press(page, "Accept the invitation")
    page.wait_for_url(empty.pages)
    assert User.objects.get(email="new@example.org").name == "Shift lead"

    (page := visitor()).goto(password_link(other))
    for field in page.locator("[type=password]").all():
        field.fill("other made-up words")
    page.keyboard.press("Enter")
    press(page, "Connect your accounts")
    vouch(page, sub="d")
    expect(page.get_by_role("link", name="Another user")).to_be_visible()


def test_a_provider_that_refuses_is_misconfigured_or_is_away(visitor, owner, settings):
    by_provider(page := visitor())
    expect(page.get_by_text("cancelled, or the provider refused it")).to_be_visible()
    settings.PROVIDER = settings.PROVIDER._replace(secret="wrong")
    by_provider(page, sub="a", email=owner.email, email_verified=True)
    expect(page.get_by_text("did not answer as it should")).to_be_visible()
    settings.PROVIDER = settings.PROVIDER._replace(issuer=f"http://127.0.0.1:{free_ports(1)[0]}")
    page.goto("/sign-in/provider/")
    expect(page.get_by_text("did not answer as it should")).to_be_visible()


def test_an_app_is_required_added_used_lost_and_replaced(open_page, owner, settings):
    def add_app():
        key = page.locator("#key").inner_text()
        expect_heading(page, "Add an authenticator app")
        page.get_by_label("six digits").fill(code_for(key))
        page.get_by_role("button", name="Add the app").dblclick()
        return key

    settings.REQUIRED_SIGN_IN = "second-factor"
    (page := open_page(width=375, height=667)).goto("/teams/")
    give_password(page, owner)
    expect_heading(page, "Add a second factor")
    page.get_by_role("link", name="Add an app").click()
    lost = add_app()
    expect_heading(page, "Keep your recovery codes")
    codes = page.locator("#codes code").all_inner_texts()
    press(page, "I have kept them")
    expect_heading(page, "Teams")

    (page := open_page()).goto("/")
    give_password(page, owner)
    expect_heading(page, "One more step")
    page.get_by_label("Code from your app").fill(codes[0])
    press(page, "Sign in")
    page.get_by_role("link", name="Replace the app").click()
    new = add_app()
    expect(page.get_by_text("9 are left.")).to_be_visible()

    (page := open_page()).goto("/")
    give_password(page, owner)
    page.get_by_label("Code from your app").fill(code_for(lost, 1))
    press(page, "Sign in")
    expect(page.get_by_role("alert")).to_contain_text("This code is wrong")
    page.get_by_label("Code from your app").fill(code_for(new, 1))
    page.get_by_role("button", name="Sign in", exact=True).dblclick()
    expect_heading(page, "Studies")


def test_a_passkey_is_added_used_and_lost(page, owner):
    devices = page.context.new_cdp_session(page)
    devices.send("WebAuthn.enable")
    options = {"protocol": "ctap2", "transport": "internal", "automaticPresenceSimulation": True}
    device = devices.send("WebAuthn.addVirtualAuthenticator", {"options": options})

    def sign_in_again():
        page.context.clear_cookies()
        page.goto("/")
        give_password(page, owner)
        press(page, "Use your passkey")

    page.goto("/account/")
    page.get_by_role("link", name="How you sign in").click()
    page.get_by_label("Name of a new passkey").fill("<b>Laptop</b>")
    press(page, "Add a passkey")
    code = page.locator("#codes code").first.inner_text()
    sign_in_again()
    expect_heading(page, "Studies")

    devices.send("WebAuthn.clearCredentials", device)
    sign_in_again()
    expect(page.get_by_text("No passkey was given")).to_be_visible()
    page.get_by_label("Recovery code").fill(code)
    press(page, "Sign in")
    expect_heading(page, "How you sign in")
    page.get_by_role("button", name=re.compile("Remove <b>Laptop")).click()
    expect(page.get_by_text("With a second factor, your password alone")).to_be_visible()
