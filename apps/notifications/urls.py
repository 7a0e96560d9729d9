from django.urls import path

from apps.notifications import views
from apps.notifications.api import NotificationView, PreferencesView, ReadingView

pages = [path("notifications/", views.notifications, name="notifications")]

api = [
    path("notifications/", NotificationView.as_view({"get": "list"}), name="notifications"),
    path("notifications/read/", ReadingView.as_view({"post": "mark"}), name="notifications-read"),
    path(
        "notifications/preferences/",
        PreferencesView.as_view({"get": "retrieve", "patch": "partial_update"}),
        name="notification-preferences",
    ),
]
