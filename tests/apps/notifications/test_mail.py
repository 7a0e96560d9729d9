import pytest
from django.core.mail.backends import locmem
from django.utils import timezone

from apps.accounts.models import User
from apps.notifications.models import Notification
from apps.notifications.post import MOST_ATTEMPTS, send_waiting_mail
from tests.apps.notifications.conftest import news


def let_the_wait_pass():
    Notification.objects.exclude(mail_at=None).update(mail_at=timezone.now())


def test_a_save_sends_nothing_and_what_waits_goes_in_one_letter_each(people, mail_server):
    people.owner.patch("", name="A job\nBcc: stranger@example.org")
    thread = people.reviewer.post("comments/", text="One\nhttps://example.net")["id"]
    people.reviewer.post("comments/", text="Two")
    assert mail_server == []
    send_waiting_mail()
    send_waiting_mail()
    assert sorted(to for each in mail_server for to in each.recipients()) == [
        "analyst@example.org",
        "owner@example.org",
    ]
    letter = mail_server[0]
    assert letter.subject.startswith("A job Bcc:") and letter.subject.endswith("(and 1 more)")
    link = f"https://hra.example.org{people.owner.pages}review/#thread-{thread}"
    assert f"> One\n> https://example.net\n{link}" in letter.body


@pytest.mark.parametrize("why", ["read", "unconfirmed", "only here", "switched off", "deleted"])
def test_no_letter_goes_where_none_is_wanted(people, mail_server, why):
    analyst = User.objects.filter(email="analyst@example.org")
    analyst.update(address_confirmed=why != "unconfirmed")
    people.owner.post("comments/", text="One")
    analyst.update(is_active=why != "switched off")
    if why == "read":
        news(people.analyst)
    elif why == "only here":
        people.analyst.client.patch("/api/v1/notifications/preferences/", {"commented": "list"})
    elif why == "deleted":
        people.owner.delete("")
    send_waiting_mail()
    assert (mail_server, Notification.objects.get().mail_at) == ([], None)


def test_a_mail_server_that_is_away_is_tried_again(
    people, broken_mail_server, settings, mail_server
):
    people.owner.post("comments/", text="One")
    send_waiting_mail()
    send_waiting_mail()
    assert Notification.objects.get().attempts == 1
    page = people.analyst.client.get("/notifications/").content.decode()
    assert "Not mailed: the mail server could not be reached." in page
    settings.EMAIL_BACKEND = "django.core.mail.backends.locmem.EmailBackend"
    let_the_wait_pass()
    send_waiting_mail()
    assert (len(mail_server), Notification.objects.get().mail_failure) == (1, "")


def test_one_that_never_comes_back_is_given_up(people, broken_mail_server):
    people.owner.post("comments/", text="One")
    for _attempt in range(MOST_ATTEMPTS + 2):
        send_waiting_mail()
        let_the_wait_pass()
    assert Notification.objects.values_list("attempts", "mail_at").get() == (MOST_ATTEMPTS, None)


def test_a_second_worker_does_not_send_what_the_first_is_sending(people, mail_server, monkeypatch):
    send = locmem.EmailBackend.send_messages

    def meanwhile(backend, letters):
        send_waiting_mail()
        return send(backend, letters)

    monkeypatch.setattr(locmem.EmailBackend, "send_messages", meanwhile)
    people.reviewer.post("comments/", text="One")
    send_waiting_mail()
    assert len(mail_server) == 2
