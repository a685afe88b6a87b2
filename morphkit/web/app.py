"""The addresses of the workbench. Each answer is worked out and rendered by a worker."""

from __future__ import annotations

import os
import re
import secrets
import select
import socket
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from flask import Flask, Response, jsonify, request
from markupsafe import Markup

from morphkit.core.errors import MorphkitError
from morphkit.core.text import printable
from morphkit.web.editions import Edition
from morphkit.web.following import Follower, State
from morphkit.web.pages import Query, rendered
from morphkit.web.paradigms import paradigm_answer, stems_beginning
from morphkit.web.pool import Abandoned, Pool
from morphkit.web.processes import machine_answer, process_answer
from morphkit.web.words import words_answer

Answer = TypeVar("Answer")
Job = Callable[[Edition, Query], Answer]

_SECONDS = 120
"""The longest that one request may take."""
_FIRST_READ = 30
_OWN_HOST = re.compile(r"(localhost|127\.0\.0\.1)(:[0-9]+)?", re.IGNORECASE)
_HEADERS = {
    # The tables and glosses of the reports carry their styles in attributes.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "style-src-attr 'unsafe-inline'; img-src 'self'; connect-src 'self'; form-action 'self'; "
    "base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_FILES = {
    "workbench.css": "text/css",
    "workbench.js": "text/javascript",
    "icon.svg": "image/svg+xml",
}
_VIEWS: dict[str, tuple[str, Job[Markup] | None]] = {
    "/": ("words.html", words_answer),
    "/paradigm": ("paradigm.html", paradigm_answer),
    "/process": ("process.html", process_answer),
    "/tests": ("tests.html", None),
}


def _refuse_strangers() -> Response | None:
    """Another site may point its own name at this computer, or fetch from it unseen."""
    headers = request.headers
    if not _OWN_HOST.fullmatch(headers.get("Host", "")):
        return _plain("The workbench answers only at 127.0.0.1 or localhost.", 403)
    is_foreign = headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if is_foreign and headers.get("Sec-Fetch-Dest") != "document":
        return _plain("The workbench does not answer the pages of other sites.", 403)
    return None


def _plain(text: str, status: int) -> Response:
    return Response(f"{text}\n", status, mimetype="text/plain")


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def _query() -> Query:
    return {name: printable(value).strip() for name, value in request.args.items()}


def _is_waiting(client: socket.socket | None) -> bool:
    """A browser hangs up when its user goes on to another page."""
    try:
        if client is None or not select.select([client], [], [], 0)[0]:
            return True
        return bool(client.recv(1, socket.MSG_PEEK))
    except OSError:
        return False


class _Routes:
    def __init__(self, follower: Follower, pool: Pool) -> None:
        self._follower, self._pool = follower, pool
        self._run = secrets.token_hex(4)
        """Lets a page that was left open notice that the workbench has been started again."""

    def _ask(self, job: Job[Answer], edition: Edition) -> Answer:
        is_wanted = partial(_is_waiting, request.environ.get("werkzeug.socket"))
        return self._pool.run(partial(job, edition, _query()), edition.number, is_wanted, _SECONDS)

    def _answer(self, job: Job[Markup] | None, state: State) -> Markup:
        if not (job and state.edition):
            return Markup()
        try:
            return self._ask(job, state.edition)
        except MorphkitError as error:
            return rendered("refusal.html", message=str(error))

    def _stamps(self, state: State) -> dict[str, str]:
        number = state.edition.number if state.edition else 0
        return {"revision": f"{self._run}.{state.revision}", "edition": f"{self._run}.{number}"}

    def _values(self, state: State) -> dict[str, Any]:
        folder, file = os.path.split(self._follower.path)
        return {"state": state, "file": file, "folder": folder and os.path.join(folder, "")}

    def view(self) -> str:
        template, job = _VIEWS[request.path]
        asked = self._follower.first_read(_FIRST_READ)
        answer, state = self._answer(job, asked), self._follower.state
        # If a save came meanwhile, the older stamp makes the page ask again.
        stamps = self._stamps(asked)
        values = self._values(state)
        return rendered(
            template, path=request.path, query=_query(), answer=answer, stamps=stamps, **values
        )

    def machine(self) -> str:
        return self._answer(machine_answer, self._follower.state)

    def stems(self) -> Response:
        edition = self._follower.state.edition
        try:
            return jsonify(self._ask(stems_beginning, edition) if edition else [])
        except MorphkitError:
            return jsonify([])

    def status(self) -> Response:
        state = self._follower.state
        stamps = self._stamps(state)
        if request.args.get("seen") == stamps["revision"]:
            return jsonify(stamps)
        return jsonify(**stamps, html=rendered("status.html", **self._values(state)))


def _own_file(name: str) -> Response:
    return Response(rendered(name), mimetype=_FILES[name])


def application(follower: Follower, pool: Pool) -> Flask:
    app, routes = Flask(__name__, static_folder=None), _Routes(follower, pool)
    app.before_request(_refuse_strangers)
    app.after_request(_with_headers)
    app.register_error_handler(Abandoned, lambda _: _plain("The request was given up.", 503))
    for path in _VIEWS:
        app.add_url_rule(path, path, routes.view)
    for part in (routes.machine, routes.stems, routes.status):
        app.add_url_rule(f"/{part.__name__}", part.__name__, part)
    for name in _FILES:
        app.add_url_rule(f"/{name}", name, partial(_own_file, name))
    return app
