"""Third-party files, pinned by checksum: from the local copy, a mirror folder or the network."""

import hashlib
import os
import time
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from analysis.errors import InputError

TIMEOUT_SECONDS = (3, 15)  # to connect, and to wait for more of the file
PAUSE_SECONDS = (0, 0.5, 2)  # before each attempt at a file
MOST_FAILURES = 3  # files in a row that break off, after which their host is not asked again


def _checked(path: Path, sha256: str, where: object, remedy: str) -> Path:
    found = hashlib.sha256(path.read_bytes()).hexdigest()
    if found != sha256:
        raise InputError(f"{where} has the SHA-256 checksum {found}, not {sha256}. {remedy}")
    return path


def _may_pass(response: Any) -> bool:
    """Whether the status is that of a busy or faulty server, and not a final answer."""
    return response.status_code in (408, 429) or response.status_code >= 500


def _never_connected(error: Exception) -> bool:
    """Requests reports a failure to connect, and no later one, by wrapping this urllib3 error."""
    from urllib3.exceptions import MaxRetryError

    return any(isinstance(cause, MaxRetryError) for cause in error.args)


@dataclass
class Downloader:
    """Keeps verified files in ``folder``, and records why any could not be had."""

    folder: Path
    mirror: Path | None = None
    no_network: str = ""  # why the network is not tried
    missing: dict[str, str] = field(default_factory=dict)  # file name -> reason
    _failures: Counter[str] = field(default_factory=Counter, init=False)  # by host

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
        kept.parent.mkdir(parents=True, exist_ok=True)
        if self.mirror and (copy := self.mirror / name).exists():
            content = _checked(copy, sha256, copy, "Replace the mirror's copy.").read_bytes()
            partial = kept.with_name(kept.name + ".partial")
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

        host = urlsplit(url).netloc
        if self._failures[host] >= MOST_FAILURES:
            self.missing[name] = f"{host} cannot be reached"
            return None
        downloader = pooch.HTTPDownloader(timeout=TIMEOUT_SECONDS)
        errors: list[Exception] = []
        for pause in PAUSE_SECONDS:
            time.sleep(pause)
            try:
                path = pooch.retrieve(url, sha256, name, self.folder, downloader=downloader)
            except (requests.RequestException, ValueError) as error:
                # A ValueError is a wrong checksum, which may come from a transfer that broke off.
                errors.append(error)
                if isinstance(error, requests.HTTPError) and not _may_pass(error.response):
                    break
            else:
                self._failures[host] = 0
                return Path(path)
        last = errors[-1]
        if not isinstance(last, requests.RequestException):
            raise InputError(f"{url} has the wrong checksum and was refused. {last}")
        if isinstance(last, requests.HTTPError):
            self.missing[name] = f"the server answered: {last}"
        elif all(map(_never_connected, errors)):
            # The host's other files would each wait as long, for nothing.
            self._failures[host] = MOST_FAILURES
            self.missing[name] = f"{host} cannot be reached"
        else:
            self._failures[host] += 1
            self.missing[name] = f"the download from {host} broke off, in {len(errors)} attempts"
        return None
