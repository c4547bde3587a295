"""The workbench's server. The browser sends its files with each request, so nothing is stored."""

import base64
import binascii
import contextlib
import logging
import socket
from pathlib import Path
from typing import Any

import flask
from werkzeug.exceptions import HTTPException
from werkzeug.serving import BaseWSGIServer, make_server

from ..commands.checking import check_products
from ..commands.fixing import fix_product
from ..commands.profit_testing import profit_report
from ..errors import LifelexError
from ..files.document import Json, parse_document
from ..files.text import Folder
from ..installation import shipped
from ..law.library import Library, rule_errors
from ..product.product import Product, read_product
from ..report import html
from ..report.explanation import explain
from ..report.figures import cell_keys
from ..report.report import Report
from ..report.section import CellChoice
from . import form

MOST_BYTES = 32 * 2**20
_POLICY = (
    "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; form-action 'none'; base-uri 'none'"
)


def _encoded(files: dict[str, bytes]) -> dict[str, str]:
    return {name: base64.b64encode(content).decode() for name, content in files.items()}


def _field(name: str, kind: type, required: bool = True) -> Any:
    body = flask.request.get_json()
    value = body.get(name) if isinstance(body, dict) else None
    if not (isinstance(value, kind) or (value is None and not required)):
        flask.abort(400, f"the request needs `{name}`")
    return value


def _folder() -> Folder:
    try:
        files = {name: base64.b64decode(text, validate=True) for name, text in _field("files", dict).items()}
    except (binascii.Error, TypeError, ValueError):
        flask.abort(400, "a file is not in base64")
    return Folder(Path(), files, only_given=True)


def _product(library: Library) -> Product:
    return read_product(_folder(), _field("spec", str), library.spec_model)


def _choice() -> CellChoice:
    return CellChoice(
        _field("issue_age", int, False),
        _field("sex", str, False),
        _field("risk_class", str, False),
        _field("band", str, False),
    )


def _report(product: Product, library: Library) -> Report:
    if _field("view", str, False) == "profit" and product.spec.experience:
        cell = _field("sample", dict, False) or {}
        at = next((n for n, each in enumerate(cell_keys(product.cells, slice(None))) if each == cell), None)
        choice = (
            CellChoice()
            if at is None
            else CellChoice(cell["issue_age"], cell["sex"], cell["risk_class"], cell.get("band"))
        )
        return profit_report([product], library, choice)
    return check_products([product], library)


def _guard(app: flask.Flask) -> None:
    @app.before_request
    def refuse_other_sites() -> None:
        """Another site's page could reach this server directly, or by pointing its own name here."""
        request = flask.request
        if request.host.partition(":")[0] not in ("127.0.0.1", "localhost"):
            flask.abort(403, "this server answers only to 127.0.0.1 and localhost")
        if request.headers.get("Origin", f"http://{request.host}") != f"http://{request.host}":
            flask.abort(403, "requests from other sites are refused")

    @app.after_request
    def restrict_the_page(response: flask.Response) -> flask.Response:
        response.headers.update({"Content-Security-Policy": _POLICY, "X-Content-Type-Options": "nosniff"})
        return response

    @app.errorhandler(HTTPException)
    def refusal(problem: HTTPException) -> Any:
        too_large = f"the files are too large: together they may have {MOST_BYTES * 3 // 4 // 2**20} MB"
        return {"error": f"error: {too_large if problem.code == 413 else problem.description}"}, problem.code

    app.register_error_handler(LifelexError, lambda problem: ({"error": str(problem)}, 422))


def create_app(library: Library) -> flask.Flask:
    app = flask.Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MOST_BYTES
    _guard(app)
    products = shipped("products")
    examples = {
        path.relative_to(products).with_suffix("").as_posix(): path
        for path in sorted(products.rglob("*.yaml"))
        # The plans of an audit lack what its rows give, and an economy is no product.
        if path.parent.name not in ("plans", "modelled")
    }

    @app.get("/")
    def page() -> Any:
        return app.send_static_file("index.html")

    @app.get('/<any("report.css", "report.js", "jurisdictions.css"):name>')
    def report_asset(name: str) -> Any:
        return flask.send_file(html.TEMPLATES / name)

    @app.get("/api/start")
    def start() -> Json:
        keys = form.known_keys(library.spec_model)
        return {
            "examples": list(examples),
            "keys": [[key, each.choices] for key, each in keys.items()],
            "inputs": {key: each._asdict() for key, each in keys.items() if each.label},
        }

    @app.get("/api/examples/<path:name>")
    def example(name: str) -> Json:
        path = examples.get(name) or flask.abort(404, "there is no such example")
        names = library.product(path).folder.digests
        return {
            "spec": path.name,
            "files": _encoded({each: (path.parent / each).read_bytes() for each in names}),
        }

    @app.post("/api/check")
    def check() -> Json:
        """A fault in the spec is an ordinary answer here: the form must still follow the edit."""
        folder, name = _folder(), _field("spec", str)
        answer: Json = {}
        try:
            text = folder.read_text(name)
            for key, typed in (_field("edits", dict, False) or {}).items():
                text = form.edited(parse_document(text, name).data, key, str(typed))
                answer["text"] = text
            answer["rows"] = form.rows(parse_document(text, name).data)
            with rule_errors():
                product = read_product(folder.with_files({name: text.encode()}), name, library.spec_model)
                report = _report(product, library)
        except LifelexError as problem:
            return answer | {"error": str(problem)}
        answer["has_experience"] = product.spec.experience is not None
        if profit := report._sections[0].summary.get("profit"):
            answer |= {"cells": profit["cells"], "sample": profit["sample"]}
        charts = [html.chart_data(each, CellChoice()) for each in report._sections]
        return answer | {
            "status": report.status,
            "html": html.body(report._sections, report.to_dict()),
            "products": charts,
        }

    @app.post("/api/explain")
    @rule_errors()
    def explanation() -> Json:
        sections, number = _report(_product(library), library)._sections, _field("product", int)
        section = (
            sections[number] if 0 <= number < len(sections) else flask.abort(400, "there is no such product")
        )
        name = _field("rule", str)
        return explain(
            section, name, _choice(), _field("year", int, False), html.DEPTH + 2, asides=False
        ).to_dict()

    @app.post("/api/fix")
    @rule_errors()
    def fix() -> Json:
        name = f"{Path(_field('spec', str)).stem.removesuffix('-fixed')}-fixed.yaml"
        fixed = fix_product(_product(library), library, Path(name), _folder())
        needed = fixed.report._sections[0].product.folder.digests
        return {
            "spec": name,
            "files": _encoded(fixed.files),
            "needed": list(needed),
            "summary": fixed.summary(),
        }

    @app.post("/api/report/<format>")
    @rule_errors()
    def download(format: str) -> Any:
        content = _report(_product(library), library).render(format, **_choice()._asdict())
        return flask.Response(content, mimetype="application/octet-stream")

    return app


def server(library: Library, port: int) -> BaseWSGIServer:
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError) as problem:
        raise LifelexError(
            f"error: cannot listen on port {port}: {problem}\n  hint: choose another with --port"
        ) from None
    with contextlib.closing(listener):
        return make_server(
            "127.0.0.1", listener.getsockname()[1], create_app(library), threaded=True, fd=listener.fileno()
        )
