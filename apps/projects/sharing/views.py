from collections import Counter
from typing import Any

from django.contrib.auth import login
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from apps.accounts.authentication import signed_in
from apps.accounts.confirmation import confirm
from apps.accounts.form_repeats import sent_once
from apps.accounts.forms import NewAccountForm
from apps.accounts.mail import can_mail_links
from apps.accounts.models import User
from apps.accounts.views import form_page
from apps.projects.access import study_page, visible_team
from apps.projects.models import RESTORABLE_FOR, Membership, Role, Study, Team
from apps.projects.sharing.invitations import accept, find_invitation, invitation_in_words, is_for
from apps.projects.sharing.members import people_of


def _roster(target: Study | Team, user: User) -> dict[str, Any]:
    kind = "teams" if isinstance(target, Team) else "studies"
    members: list[Any] = list(target.memberships.select_related("user"))
    return {
        "target": target,
        "api": reverse(f"api:{kind}-detail", args=[target.pk]),
        "members": members,
        "own": next((member for member in members if member.user == user), None),
        "invitations": target.invitations.live() if target.can_manage else (),
        "roles": Role.choices,
        "can_mail": can_mail_links(),
    }


@study_page
def study_team(request: HttpRequest, study: Study) -> HttpResponse:
    user = signed_in(request)
    context, people = _roster(study, user), {each.user: each for each in people_of(study)}
    homes = dict.fromkeys(filter(None, [study.team, *Team.objects.taking_studies_from(user)]))
    for member in context["members"]:
        member.team_role = people[member.user].team_role
    context |= {
        "study": study,
        "through_team": [each for each in people.values() if each.team_role],
        "is_in_team": people[user].team_role,
        "teams": [("", _("No team")), *((team.pk, team.name) for team in homes)],
        "days": RESTORABLE_FOR.days,
    }
    return render(request, "projects/team.html", context)


@login_required
@require_safe
def teams(request: HttpRequest) -> HttpResponse:
    listed = Team.objects.visible_to(signed_in(request)).prefetch_related("memberships")
    studies = Counter(Study.objects.filter(team__in=listed, deleted_at=None).values_list("team"))
    rows = [(team, Role(team.role).label, studies[team.pk,]) for team in listed]
    return render(request, "projects/teams.html", {"rows": rows})


@login_required
@require_safe
def team_page(request: HttpRequest, team_id: int) -> HttpResponse:
    team = visible_team(request, team_id)
    context, studies = _roster(team, signed_in(request)), team.studies.filter(deleted_at=None)
    own_roles = Counter(Membership.objects.filter(study__team=team).values_list("user"))
    for member in context["members"]:
        member.own_roles = own_roles[member.user_id,]
    return render(request, "projects/team_page.html", context | {"team": team, "studies": studies})


@form_page
@sent_once
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    """Opening it changes nothing, since mail programs open links to check them."""
    found = find_invitation(secret)
    if found is None:
        return render(request, "projects/invitation.html", status=404)
    context: dict[str, Any] = {"invitation": found, "words": invitation_in_words(found)}
    proof = request.GET.get("mailed", "")
    if isinstance(request.user, User):
        context["is_theirs"] = is_for(found, request.user)
        if request.method == "POST" and context["is_theirs"]:
            accept(found, request.user)
            confirm(request.user, proof, found.digest)
            return redirect(found.target)
    elif not User.objects.filter(email=found.email).exists():
        context["form"] = form = NewAccountForm(
            request.POST or None, initial={"email": found.email}
        )
        form.fields["email"].disabled = bool(found.email)
        with transaction.atomic():  # No account is left behind if someone else was quicker.
            if user := form.unconfirmed_account():
                accept(found, user)
                confirm(user, proof, found.digest)
        if user:
            login(request, user)
            return redirect(found.target)
    return render(request, "projects/invitation.html", context)
