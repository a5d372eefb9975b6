import hashlib
import socket
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from analysis.errors import InputError
from analysis.inputs.downloads import Downloader

CONTENT = b"1,2,3\n"
SHA = hashlib.sha256(CONTENT).hexdigest()


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    monkeypatch.delenv("SEROFIT_MIRROR", raising=False)
    monkeypatch.delenv("SEROFIT_OFFLINE", raising=False)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setattr("analysis.inputs.downloads.PAUSE_SECONDS", (0, 0, 0))
    monkeypatch.setattr("analysis.inputs.downloads.TIMEOUT_SECONDS", 60)  # for a busy machine


@pytest.fixture
def site(tmp_path):
    folder = tmp_path / "site"
    folder.mkdir()
    (folder / "good.csv").write_bytes(CONTENT)
    (folder / "corrupt.csv").write_bytes(CONTENT[:-2])
    return folder


@pytest.fixture
def server(site):
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

        def do_GET(self):
            """An address that ends in ?FAULT=N fails in that way the first N times."""
            asked.append(self.path)
            fault, _, times = self.path.partition("?")[2].partition("=")
            if asked.count(self.path) > int(times or 0):
                super().do_GET()
            elif fault == "busy":
                self.send_error(503)
            elif fault != "dropped":
                self.send_response(200)
                if fault == "cut":
                    self.send_header("Content-Length", str(len(CONTENT)))
                self.end_headers()
                self.wfile.write(CONTENT[:2])

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=site)) as httpd:
        threading.Thread(target=httpd.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{httpd.server_port}", asked
        httpd.shutdown()


@pytest.fixture
def kept(tmp_path):
    return tmp_path / "external"


def test_a_file_is_downloaded_once(server, kept):
    url, asked = server
    for _ in range(2):
        path = Downloader.from_environment(kept).fetch("good.csv", f"{url}/good.csv", SHA)
        assert path.read_bytes() == CONTENT
    assert asked == ["/good.csv"]


def test_a_corrupt_download_is_refused_and_not_kept(server, kept):
    with pytest.raises(InputError, match="wrong checksum"):
        Downloader(kept).fetch("corrupt.csv", f"{server[0]}/corrupt.csv", SHA)
    assert list(kept.iterdir()) == []


def test_corrupt_local_and_mirror_copies_are_refused(server, site, kept):
    for downloader in (Downloader(site), Downloader(kept, mirror=site)):
        with pytest.raises(InputError, match="checksum"):
            downloader.fetch("corrupt.csv", f"{server[0]}/good.csv", SHA)


def test_one_absent_file_does_not_stop_the_next(server, kept):
    downloader = Downloader(kept)
    assert downloader.fetch("gone.csv", f"{server[0]}/gone.csv", SHA) is None
    assert "404" in downloader.missing["gone.csv"]
    assert server[1] == ["/gone.csv"]  # a final answer is not retried
    assert downloader.fetch("good.csv", f"{server[0]}/good.csv", SHA)


def test_a_dead_host_is_tried_for_one_file_and_other_hosts_still_are(server, kept, monkeypatch):
    downloader = Downloader(kept)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))  # ours, and not listening
        dead = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        assert downloader.fetch("a.csv", f"{dead}/a", SHA) is None
        with monkeypatch.context() as patch:
            patch.setattr("pooch.retrieve", lambda *_, **__: pytest.fail("It was asked again."))
            assert downloader.fetch("b.csv", f"{dead}/b", SHA) is None
    assert "cannot be reached" in downloader.missing["b.csv"]
    assert downloader.fetch("good.csv", f"{server[0]}/good.csv", SHA)


@pytest.mark.parametrize("fault", ["dropped", "cut", "cut-silently", "busy"])
def test_a_passing_fault_is_retried(server, kept, fault):
    url, asked = server
    assert Downloader(kept).fetch("a.csv", f"{url}/good.csv?{fault}=2", SHA).read_bytes() == CONTENT
    assert len(asked) == 3


@pytest.mark.parametrize("fault", ["dropped", "cut", "busy"])
def test_a_file_that_always_fails_does_not_abandon_the_rest(server, kept, fault):
    downloader = Downloader(kept)
    assert downloader.fetch("a.csv", f"{server[0]}/good.csv?{fault}=99", SHA) is None
    assert downloader.fetch("good.csv", f"{server[0]}/good.csv", SHA)
    assert list(downloader.missing) == ["a.csv"]
    assert [path.name for path in kept.iterdir()] == ["good.csv"]


def test_a_host_that_drops_every_connection_is_given_up(server, kept):
    url, asked = server
    downloader = Downloader(kept)
    for name in "abcde":
        assert downloader.fetch(name, f"{url}/{name}?dropped=99", SHA) is None
    assert len(asked) == 3 * 3


def test_offline_and_mirror_use_no_network(server, site, kept, monkeypatch):
    url, asked = server
    monkeypatch.setenv("SEROFIT_OFFLINE", "1")
    assert Downloader.from_environment(kept).fetch("good.csv", f"{url}/good.csv", SHA) is None
    monkeypatch.delenv("SEROFIT_OFFLINE")
    monkeypatch.setenv("SEROFIT_MIRROR", str(site))
    downloader = Downloader.from_environment(kept)
    assert downloader.fetch("good.csv", f"{url}/good.csv", SHA).read_bytes() == CONTENT
    assert downloader.fetch("other.csv", f"{url}/good.csv", SHA) is None
    assert asked == []


def test_a_mistyped_mirror_is_an_error(kept, monkeypatch):
    monkeypatch.setenv("SEROFIT_MIRROR", str(kept / "nowhere"))
    with pytest.raises(InputError, match="not a folder"):
        Downloader.from_environment(kept)
