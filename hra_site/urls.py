from importlib import import_module
from importlib.util import find_spec

from django.conf import settings
from django.urls import URLPattern, URLResolver, include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from apps.common import views
from hra_site.calculations import CalculateView

# Each app's urls module lists its `pages` and its `api` routes.
_MODULES = (f"{name}.urls" for name in settings.INSTALLED_APPS if name.startswith("apps."))
_APPS = [import_module(name) for name in _MODULES if find_spec(name)]

_reference = SpectacularSwaggerSplitView.as_view(
    url_name="api:schema", template_name="api_reference.html"
)

_api: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", _reference, name="docs"),
    path("calculate/<str:method>/", CalculateView.as_view(), name="calculate"),
    *(route for app in _APPS for route in app.api),
]

urlpatterns = [
    path("healthz", views.health, name="health"),
    path("api/v1/", include((_api, "api"))),
    *(route for app in _APPS for route in app.pages),
]

handler400 = views.bad_request
handler403 = views.forbidden
handler404 = views.not_found
handler500 = views.server_error
