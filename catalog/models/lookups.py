"""The response cache and rate limits for outside services. Both tables can be emptied at any time."""

from django.db import models


class CachedResponse(models.Model):
    """An outside service's response or error. With neither a body nor a failure, the call is in progress."""

    key = models.CharField(primary_key=True, max_length=64)
    address = models.TextField()
    body = models.BinaryField(null=True)
    failure = models.TextField(blank=True)
    expires_at = models.DateTimeField(db_index=True)

    class Meta:
        db_table = "catalog_outsidereply"

    def __str__(self) -> str:
        return self.key


class ServiceRateLimit(models.Model):
    """The state of one outside service's rate limit, which all workers share."""

    address = models.TextField(primary_key=True)
    full_at = models.DateTimeField()
    """When the full quota of calls will be available again. Each call makes it later."""
    paused_until = models.DateTimeField()
    """The end of a pause that the service itself asked for."""

    class Meta:
        db_table = "catalog_allowance"

    def __str__(self) -> str:
        return self.address
