from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.common.tokens import digest, new_secret


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").strip().lower())

    def create_user(self, email: str, name: str = "", password: str | None = None) -> "User":
        user = self.model(email=email.strip().lower(), name=name)
        user.set_password(password)
        user.save()
        return user


class User(AbstractBaseUser):
    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(_("name"), max_length=150, blank=True)
    is_active = models.BooleanField(default=True)
    # Someone who makes their own account may give anybody's address.
    address_confirmed = models.BooleanField(default=True)
    # Kept by apps/sign_in/factors.py, so that no request needs a query to know.
    has_second_factor = models.BooleanField(default=False, db_default=False, editable=False)
    link_mailed_at = models.DateTimeField(null=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    def __str__(self) -> str:
        return self.name or self.email

    def clean(self) -> None:
        self.email = self.email.lower()


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_on = models.DateField(null=True, editable=False)

    secret: str | None = None
    """Never stored: only the object that `issue_token` returns has it."""

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class Tally(models.Model):
    """How much of a rate limit someone has used."""

    key = models.CharField(max_length=64, primary_key=True)
    used = models.FloatField(default=0)
    ends_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key


class Receipt(models.Model):
    """A request that has been carried out, with the answer for its repeats. See receipts.py."""

    key = models.CharField(max_length=64, primary_key=True)
    answer = models.TextField(help_text="Encrypted, since it may hold a secret.")
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key


def issue_token(user: User, name: str) -> ApiToken:
    secret = f"hra_{new_secret()}"
    token = ApiToken.objects.create(user=user, name=name, digest=digest(secret))
    token.secret = secret
    return token
