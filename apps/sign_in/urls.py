from typing import Any

from django.urls import path

from apps.sign_in import factor_views, provider_views

pages = [
    path("sign-in/second-step/", factor_views.second_step, name="second-step"),
    path("sign-in/provider/", provider_views.start, name="provider-start"),
    path("sign-in/provider/return/", provider_views.come_back, name="provider-return"),
    path("account/sign-in/", factor_views.methods, name="sign-in-methods"),
    path("account/sign-in/app/", factor_views.add_app, name="add-authenticator"),
]

api: list[Any] = []
