"""Users, their roles and teams, and their personal tokens."""

from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse


class Role(models.TextChoices):
    READER = "reader"
    CATALOGUER = "cataloguer"
    ADMINISTRATOR = "administrator"


class TeamManager(models.Manager["Team"]):
    def default(self) -> "Team":
        """Return the oldest team, creating one if need be. It owns records when no team is named."""
        return self.order_by("pk").first() or self.get_or_create(name="Cataloguing")[0]


class Team(models.Model):
    """A group of users who own records together."""

    name = models.CharField(
        max_length=100, unique=True, error_messages={"unique": "There is already a team with this name."}
    )

    objects: ClassVar[TeamManager] = TeamManager()

    class Meta:
        ordering = [Lower("name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("accounts:team", args=[self.pk])


class UserManager(BaseUserManager["User"]):
    def create_user(self, username: str, password: str | None = None, **fields: object) -> "User":
        user = self.model(username=self.model.normalize_username(username), **fields)
        user.set_password(password)
        user.save(using=self._db)
        return user

    def create_superuser(self, username: str, password: str | None = None, **fields: object) -> "User":
        """Create an administrator in the default team. Django's `createsuperuser` calls it by this name."""
        user = self.create_user(username, password, role=Role.ADMINISTRATOR, **fields)
        user.teams.add(Team.objects.default())
        return user

    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username=self.model.normalize_username(username or ""))

    def administrators(self) -> models.QuerySet["User"]:
        """Return the active administrators, leaving out those who have not accepted their invitation."""
        return self.filter(role=Role.ADMINISTRATOR, is_active=True).exclude(
            password__startswith=UNUSABLE_PASSWORD_PREFIX
        )


class User(AbstractBaseUser):
    """A person's account. Revisions name their author, so an account is deactivated, never deleted."""

    username = models.CharField(
        max_length=150,
        unique=True,
        validators=[UnicodeUsernameValidator()],
        error_messages={"unique": "Somebody already has this username."},
    )
    name = models.CharField("full name", max_length=150, blank=True)
    role = models.CharField(max_length=20, choices=Role, default=Role.READER)
    teams = models.ManyToManyField(Team, related_name="members", blank=True)
    is_active = models.BooleanField("active", default=True)
    link_issued_at = models.DateTimeField(null=True, editable=False)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"

    class Meta:
        ordering = ["username"]
        constraints = [
            models.CheckConstraint(name="user_role_is_known", condition=models.Q(role__in=Role.values)),
        ]

    def __str__(self) -> str:
        return self.name or self.username

    def get_absolute_url(self) -> str:
        return reverse("accounts:person", args=[self.pk])

    def set_password(self, raw_password: str | None) -> None:
        """Set the password, and invalidate any outstanding invitation or reset link."""
        super().set_password(raw_password)
        self.link_issued_at = None

    @classmethod
    def normalize_username(cls, username: str) -> str:
        """Trim and lower-case a username, so that no two differ only by case."""
        return super().normalize_username(username).strip().lower()

    @property
    def is_administrator(self) -> bool:
        return self.role == Role.ADMINISTRATOR

    @property
    def can_catalogue(self) -> bool:
        return self.role in {Role.CATALOGUER, Role.ADMINISTRATOR}

    @property
    def is_invited(self) -> bool:
        """Whether they have yet to accept their invitation by choosing a password."""
        return not self.has_usable_password()


class Token(models.Model):
    """A personal token, with which a program acts for a user. Only a digest of its secret is stored."""

    user = models.ForeignKey(User, on_delete=models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created = models.DateTimeField(auto_now_add=True)
    last_used = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["-created"]

    def __str__(self) -> str:
        return self.name
