from django.db import models

from apps.accounts.models import User


class Identity(models.Model):
    """An account at a provider. Its address may change, so it is known by its subject."""

    user = models.ForeignKey(User, models.CASCADE, related_name="identities")
    issuer = models.CharField(max_length=300)
    subject = models.CharField(max_length=255)
    joined_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["issuer", "subject"], name="one_user_an_identity"),
            models.UniqueConstraint(fields=["issuer", "user"], name="one_identity_a_user"),
        ]

    def __str__(self) -> str:
        return self.subject


class Passkey(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="passkeys")
    name = models.CharField(max_length=100)
    credential = models.CharField(max_length=1400, unique=True, help_text="In Base64 for URLs.")
    public_key = models.BinaryField()
    uses = models.PositiveBigIntegerField(help_text="By the device's count, which shows a clone.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class RecoveryCode(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="recovery_codes")
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return self.digest
