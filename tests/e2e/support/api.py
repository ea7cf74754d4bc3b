"""A client of the console's API."""

import base64
import http.client
import json
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from support.ipp import trusting_context
from support.printers import wait_until


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self) -> Any:
        return json.loads(self.body)

    @property
    def ok(self) -> Any:
        """The JSON of an answer that has to be a success."""
        assert self.status < 300, (self.status, self.body)
        return self.json


class Api:
    """A visitor, until `sign_in`. A `login` goes with every request as HTTP Basic."""

    def __init__(
        self, daemon: Any, tls: bool = False, login: tuple[str, str] | None = None, host: str = "127.0.0.1"
    ) -> None:
        self.daemon, self.tls, self.host = daemon, tls, host
        self.headers = {"Quire-CSRF": "none"}
        if login:
            self.headers["Authorization"] = "Basic " + base64.b64encode(":".join(login).encode()).decode()

    def request(self, method: str, path: str, body: Any = None, headers: dict | None = None) -> Answer:
        """A path without a leading slash is under /api/v1/. A header whose value is None is left out."""
        options: dict = {"timeout": 120} | ({"context": trusting_context()} if self.tls else {})
        kind = http.client.HTTPSConnection if self.tls else http.client.HTTPConnection
        connection = kind(self.host, self.daemon.port, **options)
        sent = {name: value for name, value in (self.headers | (headers or {})).items() if value is not None}
        try:
            data = json.dumps(body).encode() if isinstance(body, dict) else body
            connection.request(method, path if path[0] == "/" else f"/api/v1/{path}", data, sent)
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, path: str, **query: Any) -> Answer:
        return self.request("GET", f"{path}?{urlencode(query)}")

    def post(self, path: str, body: Any = None, **query: Any) -> Answer:
        """An underscore in a parameter's name stands for a dash."""
        named = {name.replace("_", "-"): value for name, value in query.items()}
        return self.request("POST", f"{path}?{urlencode(named)}", body)

    def sign_in(self, name: str, password: str = "") -> "Api":
        answer = self.post("session", {"name": name, "password": password})
        self.headers |= {
            "Quire-CSRF": answer.ok["csrf"],
            "Cookie": answer.headers["Set-Cookie"].split(";")[0],
        }
        return self

    def preview(self, document: bytes, path: str = "previews", **query: Any) -> Any:
        """The preview, once it is ready or has failed."""
        place = f"previews/{self.post(path, document, **query).ok['id']}"

        def ended() -> Any:
            preview = self.get(place).ok
            return preview["state"] in ("ready", "failed") and preview

        return wait_until(ended, "a preview", 120)

    def raster(self, preview: Any, part: str = "body") -> bytes:
        (size,) = (each["bytes"] for each in preview["parts"] if each["name"] == part)
        data = b""
        while len(data) < size:
            answer = self.get(f"previews/{preview['id']}/{part}", offset=len(data))
            assert answer.status == 200 and answer.body
            data += answer.body
        return data
