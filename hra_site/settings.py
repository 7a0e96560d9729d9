"""Django's settings. docs/operations/settings.md lists their environment variables."""

import os
from pathlib import Path

import django_stubs_ext

from hra_core import __version__
from hra_site import environment
from hra_site.database import database_settings

django_stubs_ext.monkeypatch()

# A wheel holds the templates and static files inside this package; a checkout holds them beside it.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DATA_DIR = environment.data_folder()
SECRET_KEY = environment.secret_key(DATA_DIR)
DEBUG = environment.flag("HRA_DEBUG")
PUBLIC_URL = environment.public_url()
ALLOWED_HOSTS = environment.allowed_hosts(PUBLIC_URL)
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
PROXIES = environment.whole_number("HRA_PROXIES", 0, least=0)
_HTTPS = PUBLIC_URL.startswith("https:")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _HTTPS
SECURE_HSTS_SECONDS = 365 * 86_400 if _HTTPS else 0
SECURE_SSL_HOST = PUBLIC_URL.removeprefix("https://") if _HTTPS else None
SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXIES else None
SESSION_COOKIE_NAME = "hra_session"
CSRF_COOKIE_NAME = "hra_csrf"
CSRF_FAILURE_VIEW = "apps.accounts.form_repeats.expired_form"
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20
RATE_SCALE = environment.whole_number("HRA_RATE_SCALE", 1)
RUNS_PER_USER = environment.whole_number("HRA_RUNS_PER_USER", 10)

DATABASES = {"default": database_settings(DATA_DIR)}
DISK_WARNING_MB = environment.whole_number("HRA_DISK_WARNING_MB", 500, least=0)
ADMIN_EMAIL = os.environ.get("HRA_ADMIN_EMAIL", "").strip()
REDIS_URL = os.environ.get("REDIS_URL", "")
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django_htmx",
    "django_otp.plugins.otp_totp",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "apps.common",
    "apps.accounts",
    "apps.projects",
    "apps.sign_in",
    "apps.runs",
    "apps.request_runs",
    "apps.handbooks",
    "apps.task_analyses",
    "apps.experts",
    "apps.comparisons",
    "apps.assessments",
    "apps.questionnaires",
    "apps.failure_events",
    "apps.fault_trees",
    "apps.risk",
    "apps.error_analyses",
    "apps.actions",
    "apps.imports",
    "apps.archives",
    "apps.reports",
    "apps.reviews",
    "apps.notifications",
    "apps.onboarding",
]

MIDDLEWARE = [
    "apps.common.middleware.named_requests",
    "apps.common.middleware.short_addresses",
    "apps.common.middleware.public_scheme",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "apps.common.middleware.page_headers",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "apps.sign_in.sessions.AllSteps",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "apps.common.middleware.PassingRefusals",
    "hra_site.rate_limits.Visitors",
    "apps.request_runs.middleware.SlowRequests",
]

ROOT_URLCONF = "hra_site.urls"
WSGI_APPLICATION = "hra_site.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates", _PACKAGE.parent / "apps/failure_events/methods"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "apps.common.templatetags.components",
                "apps.projects.templatetags.study_links",
            ],
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
# Served from where they are installed, so that there is no collecting step.
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "studies"
OPEN_SIGN_UP = environment.flag("HRA_OPEN_SIGN_UP")
PROVIDER = environment.provider(PUBLIC_URL)
REQUIRED_SIGN_IN = environment.required_sign_in(PROVIDER)
OTP_TOTP_ISSUER = "HRA Workbench"
# The library would refuse a right code in silence. rate_limits.py says how long to wait.
OTP_TOTP_THROTTLE_FACTOR = 0
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}"}
    for name in ("MinimumLengthValidator", "CommonPasswordValidator", "NumericPasswordValidator")
]

_MAIL = environment.mail_server(PUBLIC_URL)
EMAIL_HOST, EMAIL_PORT, EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _MAIL[:4]
EMAIL_USE_TLS, EMAIL_USE_SSL = _MAIL.scheme == "smtp+tls", _MAIL.scheme == "smtps"
DEFAULT_FROM_EMAIL = _MAIL.sender
EMAIL_TIMEOUT = 20
EMAIL_BACKEND = "apps.accounts.smtp.Backend"

LANGUAGE_CODE = "en-gb"
LOCALE_PATHS = [_PACKAGE.parent / "apps/questionnaires/locale"]
TIME_ZONE = "UTC"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "apps.accounts.authentication.BearerToken",
        "apps.accounts.authentication.PageSession",
        "apps.accounts.authentication.OnBehalf",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["hra_site.rate_limits.Callers"],
    "DEFAULT_PARSER_CLASSES": ["apps.common.api.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "apps.common.api.Pages",
    "DEFAULT_SCHEMA_CLASS": "apps.projects.schema.StudySchema",
    "EXCEPTION_HANDLER": "apps.projects.repeats.handle_exception",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "HRA Workbench API",
    "DESCRIPTION": "Studies and methods. Make a token on your account page.",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": r"/api/v1(/studies/\{study_id\}(?=/.))?",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "SWAGGER_UI_DIST": "SIDECAR",
    # A deep link is a link inside a button, which screen readers cannot work.
    "SWAGGER_UI_SETTINGS": {"deepLinking": False, "validatorUrl": None},
    "POSTPROCESSING_HOOKS": [
        "hra_site.calculations.describe_methods",
        "apps.request_runs.schema.describe_slow_routes",
    ],
}

LOG_REQUESTS = environment.flag("HRA_LOG_REQUESTS")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "apps.common.logs.Formatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "hra.requests": {"level": "INFO"},
        # Refusals are routine.
        "django.request": {"level": "ERROR"},
        "django.security.csrf": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
