"""The data folder (PRESSMARK_HOME), which has an installation's database, triple store and secret key."""

import fcntl
import secrets
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class TripleStoreFolder:
    """The embedded triple store's folder: its data, its log, and files for signalling between processes."""

    path: Path

    @property
    def data(self) -> Path:
        return self.path / "data"

    @property
    def log(self) -> Path:
        return self.path / "log"

    @property
    def address_file(self) -> Path:
        """The file with the store's URL. The process that runs the store holds a lock on it."""
        return self.path / "address"

    def address(self) -> str:
        """Return the store's URL, or "" if it is not running: its old port may have been reused."""
        with suppress(OSError), self.address_file.open() as file:
            try:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                return file.read().strip()
        return ""

    def ask_for_restart(self, address: str) -> None:
        """Request a restart of the store at this URL. Each run has its own, so a late request is ignored."""
        with suppress(OSError):
            if address == self.address():
                (self.path / "restart").write_text(address)

    def take_restart_request(self) -> str:
        """Remove any pending restart request and return its URL, or else ""."""
        request = self.path / "restart"
        with suppress(OSError):
            if address := request.read_text():
                request.unlink()
                return address
        return ""


@dataclass(frozen=True)
class DataFolder:
    """The data folder. It is created on demand, so a command that only converts files leaves no trace."""

    path: Path

    @property
    def postgres(self) -> Path:
        return self.path / "postgres"

    @property
    def sparql(self) -> TripleStoreFolder:
        return TripleStoreFolder(self.path / "sparql")

    def create(self) -> None:
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)

    def secret_key(self) -> str:
        """Return the key that signs sessions and links, generating it on first use."""
        file = self.path / "secret-key"
        if not file.exists():
            self.create()
            # Linking fails if the name is taken, so processes that start together agree on one whole key.
            with tempfile.NamedTemporaryFile("w", dir=self.path) as draft, suppress(FileExistsError):
                draft.write(secrets.token_urlsafe(48))
                draft.flush()
                file.hardlink_to(draft.name)
        return file.read_text().strip()

    def last_address(self) -> str | None:
        """Return the base URL at which the site was last served, or None."""
        try:
            return (self.path / "address").read_text().strip()
        except OSError:
            return None

    def remember_address(self, address: str) -> None:
        """Store the base URL, for commands that run without PRESSMARK_BASE_URL."""
        self.create()
        (self.path / "address").write_text(f"{address}\n")
