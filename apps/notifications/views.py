from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from apps.accounts.authentication import signed_in
from apps.accounts.mail import can_mail_links
from apps.notifications.models import Delivery, Kind, Notification, preferences_of

_A_PAGE = 50


@login_required
@require_safe
def notifications(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    own = Notification.objects.of(user).select_related("study")
    chosen, can_mail = preferences_of(user), can_mail_links()
    # With no mail, “here and by e-mail” is just “here”, and stays ready for when there is.
    without_mail = [(Delivery.MAIL.value, _("Yes")), (Delivery.NONE.value, _("No"))]
    context = {
        "page": Paginator(own, _A_PAGE).get_page(request.GET.get("page")),
        "preferences": [(kind, label, chosen[kind]) for kind, label in Kind.choices],
        "deliveries": Delivery.choices if can_mail else without_mail,
        "can_mail": can_mail,
    }
    return render(request, "notifications/list.html", context)
