from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from apps.accounts.authentication import signed_in
from apps.accounts.form_repeats import sent_once
from apps.accounts.forms import ForgottenPasswordForm, NewAccountForm, PasswordFromLinkForm
from apps.accounts.mail import MailError, can_mail_links
from apps.accounts.passwords import mail_password_link

form_page = require_http_methods(["GET", "HEAD", "POST"])

change_password = form_page(
    sent_once(
        auth.PasswordChangeView.as_view(
            template_name="accounts/password.html", success_url="/account/?password=changed"
        )
    )
)


class PasswordFromLink(auth.PasswordResetConfirmView):
    template_name = "accounts/password.html"
    form_class = PasswordFromLinkForm
    post_reset_login = True
    success_url = reverse_lazy("studies")

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        return super().render_to_response(context, status=200 if self.validlink else 404)


set_password = form_page(sent_once(PasswordFromLink.as_view()))


@login_required
@require_safe
def account(request: HttpRequest) -> HttpResponse:
    context = {"tokens": signed_in(request).tokens.all(), "can_mail": can_mail_links()}
    return render(request, "accounts/account.html", context)


@form_page
def sign_in(request: HttpRequest) -> HttpResponse:
    context = {"open_sign_up": settings.OPEN_SIGN_UP}
    view = auth.LoginView.as_view(template_name="accounts/sign_in.html", extra_context=context)
    return view(request)  # type: ignore[return-value]


@form_page
@sent_once
def sign_up(request: HttpRequest) -> HttpResponse:
    if not settings.OPEN_SIGN_UP:
        return render(request, "accounts/sign_up.html", status=404)
    form = NewAccountForm(request.POST or None)
    if user := form.unconfirmed_account():
        login(request, user)
        return redirect(settings.LOGIN_REDIRECT_URL)
    return render(request, "accounts/sign_up.html", {"form": form})


@form_page
def forgotten_password(request: HttpRequest) -> HttpResponse:
    if not can_mail_links():
        return render(request, "accounts/forgotten_password.html")
    form, sent = ForgottenPasswordForm(request.POST or None), False
    if form.is_valid():
        try:
            mail_password_link(form.cleaned_data["email"])
            sent = True
        except MailError:
            cause = _("No e-mail could be sent. Try again later, or ask whoever runs this server.")
            form.add_error(None, cause)
    return render(request, "accounts/forgotten_password.html", {"form": form, "sent": sent})
