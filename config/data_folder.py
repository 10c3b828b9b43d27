"""The data folder, where an installation keeps everything that is its own."""

import fcntl
import secrets
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class StoreFolder:
    """The data of Pressmark's own triple store, and the files by which other processes deal with it."""

    path: Path

    @property
    def data(self) -> Path:
        return self.path / "data"

    @property
    def log(self) -> Path:
        return self.path / "log"

    @property
    def address_file(self) -> Path:
        """Locked by whoever runs the store, for as long as they do."""
        return self.path / "address"

    def address(self) -> str:
        """Empty unless somebody is running the store: by now a dead one's port may be anybody's."""
        with suppress(OSError), self.address_file.open() as file:
            try:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                return file.read().strip()
        return ""

    def ask_for_restart(self, address: str) -> None:
        """Each run has an address of its own, so a late request leaves the next run alone."""
        with suppress(OSError):
            if address == self.address():
                (self.path / "restart").write_text(address)

    def take_restart_request(self) -> str:
        """The address of the run that should end, if any should."""
        request = self.path / "restart"
        with suppress(OSError):
            if address := request.read_text():
                request.unlink()
                return address
        return ""


@dataclass(frozen=True)
class Home:
    """Nothing is created until it is needed, so a command that only converts files leaves no trace."""

    path: Path

    @property
    def postgres(self) -> Path:
        return self.path / "postgres"

    @property
    def sparql(self) -> StoreFolder:
        return StoreFolder(self.path / "sparql")

    def create(self) -> None:
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)

    def secret_key(self) -> str:
        """The key that signs sessions and links, generated on first use."""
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
        """Where the site was last served, if it ever was."""
        try:
            return (self.path / "address").read_text().strip()
        except OSError:
            return None

    def remember_address(self, address: str) -> None:
        self.create()
        (self.path / "address").write_text(f"{address}\n")
