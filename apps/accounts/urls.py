from django.contrib.auth import views as auth
from django.urls import path
from rest_framework.routers import SimpleRouter

from apps.accounts import views
from apps.accounts.api import AccountView, TokenViewSet

pages = [
    path("sign-in/", views.sign_in, name="sign-in"),
    path("sign-up/", views.sign_up, name="sign-up"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign-out"),
    path("forgotten-password/", views.forgotten_password, name="forgotten-password"),
    path("set-password/<uidb64>/<token>/", views.set_password, name="set-password"),
    path("account/", views.account, name="account"),
    path("account/password/", views.change_password, name="change-password"),
]

_router = SimpleRouter(use_regex_path=False)
_router.register("tokens", TokenViewSet, "token")
api = [
    *_router.urls,
    path(
        "account/",
        AccountView.as_view({"get": "retrieve", "patch": "partial_update"}),
        name="account",
    ),
    path("account/confirm/", AccountView.as_view({"post": "confirm"}), name="account-confirm"),
]
