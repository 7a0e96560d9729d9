from django.contrib.auth import login
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from apps.accounts.form_repeats import sent_once
from apps.accounts.forms import NewAccountForm
from apps.accounts.models import User
from apps.accounts.views import form_page
from apps.common.tokens import digest
from apps.onboarding.examples import DEMO, add_missing_examples
from apps.onboarding.models import SetupLink
from apps.projects.models import Study


@form_page
@sent_once
@transaction.atomic
def setup(request: HttpRequest, secret: str) -> HttpResponse:
    link = SetupLink.objects.select_for_update().filter(digest=digest(secret)).first()
    if link is None or User.objects.exists():
        return render(request, "onboarding/setup.html", status=404)
    form = NewAccountForm(request.POST or None)
    if not form.is_valid():
        context = {"form": form, "with_examples": link.with_examples}
        return render(request, "onboarding/setup.html", context)
    user = form.save()
    link.delete()
    login(request, user)
    if not link.with_examples:
        return redirect("studies")
    add_missing_examples(user)
    return redirect("overview", Study.objects.visible_to(user).get(example=DEMO).pk)
