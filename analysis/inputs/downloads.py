"""Third-party files, pinned by checksum: from the local copy, a mirror folder or the network."""

import hashlib
import os
from dataclasses import dataclass, field
from pathlib import Path

from analysis.errors import InputError

TIMEOUT_SECONDS = 5


def _checked(path: Path, sha256: str, where: object, remedy: str) -> Path:
    found = hashlib.sha256(path.read_bytes()).hexdigest()
    if found != sha256:
        raise InputError(f"{where} has the SHA-256 checksum {found}, not {sha256}. {remedy}")
    return path


@dataclass
class Downloader:
    """Keeps verified files in ``folder``, and records why any could not be had."""

    folder: Path
    mirror: Path | None = None
    no_network: str = ""  # why the network is not tried
    missing: dict[str, str] = field(default_factory=dict)  # file name -> reason

    @classmethod
    def from_environment(cls, folder: Path) -> "Downloader":
        """Obey SEROFIT_MIRROR and SEROFIT_OFFLINE. Either one keeps the network unused."""
        if mirror := os.environ.get("SEROFIT_MIRROR"):
            if not Path(mirror).is_dir():
                raise InputError(f"SEROFIT_MIRROR is {mirror}, which is not a folder.")
            return cls(folder, Path(mirror), "it is not in SEROFIT_MIRROR")
        offline = os.environ.get("SEROFIT_OFFLINE", "") not in ("", "0")
        return cls(folder, no_network="SEROFIT_OFFLINE is set" if offline else "")

    def fetch(self, name: str, url: str, sha256: str) -> Path | None:
        """The verified file, or None where it cannot be had. A wrong checksum is an InputError."""
        kept = self.folder / name
        self.folder.mkdir(parents=True, exist_ok=True)
        if self.mirror and (copy := self.mirror / name).exists():
            content = _checked(copy, sha256, copy, "Replace the mirror's copy.").read_bytes()
            partial = kept.with_name(name + ".partial")
            partial.write_bytes(content)
            return partial.replace(kept)
        if kept.exists():
            return _checked(kept, sha256, kept, "Delete it, and it will be fetched again.")
        if self.no_network:
            self.missing[name] = self.no_network
            return None
        return self._download(name, url, sha256)

    def _download(self, name: str, url: str, sha256: str) -> Path | None:
        import pooch
        import requests

        downloader = pooch.HTTPDownloader(timeout=TIMEOUT_SECONDS)
        try:
            return Path(pooch.retrieve(url, sha256, name, self.folder, downloader=downloader))
        except requests.HTTPError as error:
            self.missing[name] = f"the server answered: {error}"
        except requests.RequestException:
            # One wait is enough: the other files would each time out too.
            self.missing[name] = self.no_network = "the network cannot be reached"
        except ValueError as error:
            raise InputError(f"{url} has the wrong checksum and was refused. {error}") from None
        return None
