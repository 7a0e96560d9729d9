from datetime import timedelta

from django.db.models import F

from apps.common.prepared import Prepared
from apps.projects.models import Study


def test_each_call_has_its_own_values_and_whole_rows(
    empty, owner, other, django_assert_num_queries
):
    made = Study.objects.get().created_at
    member = Prepared(
        lambda user, since: Study.objects.filter(
            memberships__role="owner", memberships__user=user, created_at__gte=since
        ).annotate(role=F("memberships__role"))
    )
    for _call in ("by Django", "by the noted SQL"):
        with django_assert_num_queries(1):
            found = member.first(user=owner, since=made)
            assert (found.role, found.name, found.created_at) == ("owner", "A job", made)
            assert "task_analyses.task" in found.stamps
    assert member.first(user=other, since=made) is None
    assert member.first(user=owner, since=made + timedelta(microseconds=1)) is None
    assert member.first(user=owner.pk, since=made) == found


def test_a_number_too_large_for_the_database_finds_nothing(empty):
    study = Prepared(lambda pk: Study.objects.filter(pk=pk))
    assert study.first(pk=empty.id).name == "A job"
    assert [study.first(pk=pk) for pk in (2**63 - 1, 2**63, -(10**30))] == [None] * 3


def test_the_first_call_leaves_none_of_its_values_behind(empty, owner, other):
    """Also where Django repeats an argument, as it does in the joins of the access check."""
    builds = []

    def build(user, pk):
        builds.append(user)
        return Study.objects.visible_to(user).filter(pk=pk)

    visible = Prepared(build)
    assert visible.first(user=owner, pk=empty.id).role == "owner"
    assert visible.first(user=other, pk=empty.id) is None
    assert visible.first(user=owner, pk=empty.id + 1) is None
    assert visible.first(user=owner, pk=empty.id).role == "owner"
    assert len(builds) == 1
