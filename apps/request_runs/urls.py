from django.urls import path
from rest_framework.routers import SimpleRouter

from apps.request_runs import views
from apps.request_runs.api import RequestRunViewSet

pages = [path("background-work/", views.background_work, name="background-work")]

_router = SimpleRouter(use_regex_path=False)
_router.register("request-runs", RequestRunViewSet, "request-runs")
api = _router.urls
