"""What every worker must know of outside services. Both tables can be emptied at any time."""

from django.db import models


class OutsideReply(models.Model):
    """With neither a body nor a failure, the call is under way."""

    key = models.CharField(primary_key=True, max_length=64)
    address = models.TextField()
    body = models.BinaryField(null=True)
    failure = models.TextField(blank=True)
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key


class Allowance(models.Model):
    address = models.TextField(primary_key=True)
    full_at = models.DateTimeField()
    """When the allowance will be whole again. Each call puts this off."""
    paused_until = models.DateTimeField()
    """As the service itself has asked."""

    def __str__(self) -> str:
        return self.address
