"""HTTP to the service, with the standard library alone."""

from __future__ import annotations

import hmac
import http.client
import ipaddress
import json
import os
import secrets
import socket
import ssl
import time
import urllib.error
import urllib.parse
import urllib.request
import uuid
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from .._errors import InputError, ServiceError, quote, spelled

_TIMEOUT_SECONDS = 600
_ERRORS: dict[int, type[Exception]] = {400: InputError, 413: InputError, 422: InputError}
# A proxy's answers while the service behind it restarts.
_PASSING = (502, 503, 504)


class Client:
    def __init__(self, server: str | None, token: str | None, server_ca: str | os.PathLike[str] | None) -> None:
        server = os.environ.get("MODCSA_SERVER") if server is None else server
        if server is None:
            raise InputError("Give server, the address of a `modcsa serve`, or set MODCSA_SERVER.")
        address = urllib.parse.urlsplit(server if isinstance(server, str) else "")
        if address.username is not None:
            raise InputError("server must not hold a user or a password. Pass the token as token.")
        if address.scheme not in ("http", "https") or not address.hostname or address.query or address.fragment or not _is_plain(server):
            raise InputError(f"server must be an address such as 'http://127.0.0.1:8080', not {quote(server)}.")
        if token is not None and not (isinstance(token, str) and _is_plain(token.strip())):
            raise InputError("token must be text: ASCII characters without spaces.")
        self.server = server.rstrip("/")
        self._token = token
        self._server_ca = server_ca

    def __getstate__(self) -> dict[str, object]:
        """A pickle may be saved or shared, so it leaves the token out."""
        return {**self.__dict__, "_token": None}

    def send(self, method: str, path: str, body: bytes | None = None, headers: Mapping[str, str] | None = None, *, patience: float = 0, raw: bool = False) -> Any:
        """The answer's JSON, if it has any, or its `raw` bytes. A service that is out of reach is tried again for `patience` seconds."""
        given = (os.environ.get("MODCSA_TOKEN", "") if self._token is None else self._token).strip()
        if not _is_plain(given):
            raise InputError("MODCSA_TOKEN must be ASCII characters without spaces.")
        opener, deadline = self._opener(), time.monotonic() + patience
        while True:
            server, token = (self.server, given) if given else self._own_service(opener)
            request = urllib.request.Request(f"{server}/api/v1/{path}", body, dict(headers or {}), method=method)
            if token:
                request.add_header("Authorization", f"Bearer {token}")
            try:
                with opener.open(request, timeout=_TIMEOUT_SECONDS) as response:
                    return response.read() if raw else self._parse(response.read())
            except urllib.error.HTTPError as refusal:
                with refusal:
                    if refusal.code == 401 and not given and self._own_service(opener)[1] != token:
                        continue  # The service has just restarted, with a new token.
                    if refusal.code not in _PASSING or time.monotonic() >= deadline:
                        raise self._explain(refusal) from None
            except (OSError, http.client.HTTPException) as error:
                reason = getattr(error, "reason", error)
                if isinstance(reason, ssl.SSLCertVerificationError):
                    raise ServiceError(f"The certificate of {self.server} is refused ({reason.verify_message}). For a private one, pass server_ca.") from None
                if time.monotonic() >= deadline:
                    raise ServiceError(f"The service at {self.server} cannot be reached: {reason}.") from None
            time.sleep(0.25)

    def post_form(self, path: str, parts: Iterable[tuple[str, str | None, bytes]], *, patience: float) -> Any:
        """Parts are a field, a file name or None, and the content. The key lets a broken upload be sent again without doubling the job."""
        key = uuid.uuid4().hex
        chunks = []
        for field, file, content in parts:
            name = f'; filename="{file}"' if file else ""
            chunks += [f'--{key}\r\nContent-Disposition: form-data; name="{field}"{name}\r\n\r\n'.encode(), content, b"\r\n"]
        body = b"".join([*chunks, f"--{key}--\r\n".encode()])
        return self.send("POST", path, body, {"Content-Type": f"multipart/form-data; boundary={key}", "Idempotency-Key": key}, patience=patience)

    def _own_service(self, opener: urllib.request.OpenerDirector) -> tuple[str, str | None]:
        """The address to call, and the token that this user's own `modcsa serve` made there, once the server has proved that it holds it."""
        address = urllib.parse.urlsplit(self.server)
        if not _is_loopback(address.hostname) or address.path:
            return self.server, None
        host = "127.0.0.1" if address.hostname == "localhost" else str(address.hostname)
        challenge = secrets.token_hex(24)
        try:
            port = address.port or (443 if address.scheme == "https" else 80)
            token = _token_file(host, port).read_text(encoding="ascii").strip()
            # 'localhost' is also ::1, where another user may listen on the same port. Over HTTPS the certificate tells them apart.
            server = f"http://{host}:{port}" if (address.scheme, address.hostname) == ("http", "localhost") else self.server
            proof = hmac.new(token.encode(), challenge.encode(), "sha256").hexdigest().encode()
            with opener.open(f"{server}/api/v1/identity?challenge={challenge}", timeout=_TIMEOUT_SECONDS) as response:
                if response.read(len(proof)) == proof:
                    return server, token
        except urllib.error.HTTPError as refusal:
            refusal.close()
        except (OSError, ValueError, http.client.HTTPException):
            pass
        return self.server, None

    def _opener(self) -> urllib.request.OpenerDirector:
        """It follows no redirect, which would hand the token to another host."""
        opener = urllib.request.OpenerDirector()
        address = urllib.parse.urlsplit(self.server)
        if not _is_loopback(address.hostname):
            opener.add_handler(urllib.request.ProxyHandler())
        if address.scheme == "https":
            try:
                opener.add_handler(urllib.request.HTTPSHandler(context=ssl.create_default_context(cafile=self._server_ca)))
            except OSError as error:
                raise InputError(f"server_ca: {self._server_ca} cannot be read as PEM certificates: {error}.") from None
        for handler in (urllib.request.HTTPHandler(), urllib.request.HTTPErrorProcessor(), urllib.request.HTTPDefaultErrorHandler()):
            opener.add_handler(handler)
        return opener

    def _parse(self, content: bytes) -> Any:
        try:
            return json.loads(content) if content else None
        except ValueError:
            raise ServiceError(f"{self.server} does not answer as a `modcsa serve` does.") from None

    def _explain(self, refusal: urllib.error.HTTPError) -> Exception:
        try:
            problem = json.loads(refusal.read())
            detail = spelled(problem["parts"]) if problem.get("parts") else problem["detail"]
        except (OSError, ValueError, KeyError, TypeError, http.client.HTTPException):
            moved = f" It points to {quote(refusal.headers['Location'])}." if "Location" in refusal.headers else ""
            detail = f"{self.server} answered {refusal.code} {refusal.reason}.{moved}"
        if refusal.code == 401:
            detail = f"{self.server} needs a valid token. Pass token, or set MODCSA_TOKEN."
        error = _ERRORS.get(refusal.code, ServiceError)(detail)
        if isinstance(error, ServiceError):
            error.status = refusal.code
        return error


def _token_file(host: str, port: int) -> Path:
    """Where `modcsa serve` keeps a token that it has made. See LocalToken.cs."""
    state = Path(os.environ.get("XDG_STATE_HOME", ""))
    if not state.is_absolute():
        state = Path(os.path.expanduser("~/.local/state"))
    return state / "modcsa" / f"{socket.gethostname()}-{host.replace(':', '_')}-{port}.token"


def _is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def _is_plain(text: str) -> bool:
    return text.isascii() and text.isprintable() and " " not in text
