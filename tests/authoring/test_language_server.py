"""The server as an editor meets it: a process of its own, spoken to over standard input and output."""

import json
import queue
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from lifelex.language_server import documents
from lifelex.language_server.folders import Folder, Stack, stack_of
from specs import ROOT

MARGIN = """\
provision house_margin
  cite "Manual §4"
  note "😀" house_minimum: money at anniversaries = 101% * minimum_cash_value

  require cash_value >= house_minimum
    else "Too low"
"""
MODEL = """\
model leases "Model 1"

provision caps
  cite "§2"
  note "A cap."

  # For one flat.
  cap: money = 5
  function twice(cap: money): money = 2 * cap

  require twice(1) <= cap
    else "Too high"
"""
STATE = """\
jurisdiction ZZ "Nowhere"

enact leases as "Code"
  cite caps as "§20"

provision own_cap
  cite "Code §21"
  note "Higher."

  replace cap = 6
"""


class Editor:
    def __init__(self, *workspaces):
        command = [sys.executable, "-m", "lifelex", "rules", "lsp"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.inbox, self.texts, self.diagnostics, self.count = queue.Queue(), {}, {}, 0
        self.versions = {}
        threading.Thread(target=self._listen, daemon=True).start()
        folders = [{"uri": each.as_uri(), "name": each.name} for each in workspaces]
        self.ask("initialize", processId=None, capabilities={}, workspaceFolders=folders)
        self.tell("initialized")

    def _listen(self):
        while line := self.process.stdout.readline():
            if line.startswith(b"Content-Length"):
                length = int(line.split()[1])
            elif not line.strip():
                self.inbox.put(json.loads(self.process.stdout.read(length)))

    def _until(self, is_awaited):
        while True:
            message = self.inbox.get(timeout=60)
            if message.get("method") == "textDocument/publishDiagnostics":
                self.diagnostics[message["params"]["uri"]] = message["params"]["diagnostics"]
            if is_awaited(message):
                return message

    def tell(self, method, number=None, **params):
        message = {"jsonrpc": "2.0", "method": method, "params": params} | ({"id": number} if number else {})
        body = json.dumps(message).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def ask(self, method, **params):
        self.count += 1
        self.tell(method, self.count, **params)
        return self._until(lambda message: message.get("id") == self.count)["result"]

    def type(self, path, text):
        self.count += 1
        document = {"uri": path.as_uri(), "version": self.count}
        if path in self.texts:
            self.tell("textDocument/didChange", textDocument=document, contentChanges=[{"text": text}])
        else:
            self.tell("textDocument/didOpen", textDocument=document | {"languageId": "law", "text": text})
        self.texts[path], self.versions[path] = text, self.count

    def checked(self, path, text):
        self.type(path, text)
        return self.published(path)

    def published(self, path):
        self._until(lambda message: message.get("params", {}).get("version") == self.versions[path])
        # An answer comes after the diagnostics of the other files.
        self.at("hover", path, "")
        return self.diagnostics[path.as_uri()]

    def at(self, request, path, before):
        """With the cursor just after the first `before`."""
        head = self.texts[path][: self.texts[path].index(before) + len(before)]
        column = len(head.rpartition("\n")[2].encode("utf-16-le")) // 2
        position = {"line": head.count("\n"), "character": column}
        return self.ask(f"textDocument/{request}", textDocument={"uri": path.as_uri()}, position=position)

    def close_all(self):
        while self.texts:
            self.tell("textDocument/didClose", textDocument={"uri": self.texts.popitem()[0].as_uri()})


def marked(text, where):
    start, end = where["range"]["start"], where["range"]["end"]
    line = text.split("\n")[start["line"]].encode("utf-16-le")
    return line[2 * start["character"] : 2 * end["character"]].decode("utf-16-le")


@pytest.fixture(scope="module")
def company(tmp_path_factory):
    return tmp_path_factory.mktemp("our rules é")


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    (folder / "states").mkdir()
    (folder / "model.law").write_text(MODEL)
    (folder / "states" / "zz.law").write_text(STATE)
    return folder


@pytest.fixture(scope="module")
def running(company, whole):
    editor = Editor(company, whole)
    try:
        yield editor
        editor.ask("shutdown")
        editor.tell("exit")
        assert editor.process.wait(timeout=30) == 0
    finally:
        editor.process.kill()


@pytest.fixture
def editor(running):
    yield running
    running.close_all()


def test_an_unsaved_overlay_is_checked_against_the_shipped_rules(editor, company):
    path, misspelt = company / "margin.law", MARGIN.replace("* minimum_cash", "* minimum_cahs")
    (found,) = editor.checked(path, misspelt)
    assert (marked(misspelt, found), found["severity"]) == ("minimum_cahs_value", 1)
    assert "did you mean `minimum_cash_value`?" in found["message"]
    (found,) = editor.checked(path, MARGIN + "  spare: money = 1\n")
    assert found["severity"] == 2 and "`spare`" in found["message"]
    assert [uri for uri, each in editor.diagnostics.items() if each] == [path.as_uri()]


def test_hover_gives_the_type_and_every_citation(editor, company):
    editor.type(path := company / "margin.law", MARGIN)
    hover = editor.at("hover", path, "101% * m")
    assert marked(MARGIN, hover) == "minimum_cash_value"
    for part in ("minimum_cash_value: money at anniversaries", "NAIC Model 808 §3", "ME: 24-A MRSA §2530(1)"):
        assert part in hover["contents"]["value"]
    assert "A fact of the spec" in editor.at("hover", path, "require cash")["contents"]["value"]
    assert editor.at("hover", path, '"Too lo') is None
    places = [each["uri"] for each in editor.at("definition", path, "101% * m")]
    assert any(each.endswith("nonforfeiture/03_cash_values.law") for each in places)


def test_hover_knows_parameters_clauses_and_federations(editor, company):
    text = 'jurisdiction ZZ "Z" within US\nenact nonforfeiture unread cite older_basis as "§1"'
    editor.type(path := company / "zz.law", f"{text} leave progression_date unread")
    told = editor.at("hover", path, "leave prog")["contents"]["value"]
    assert "parameter progression_date: date" in told and "The first issue date that the test" in told
    assert 'clause older_basis "§§5a, 5b"' in editor.at("hover", path, "cite old")["contents"]["value"]
    assert "federation US" in editor.at("hover", path, "within U")["contents"]["value"]


def test_hover_tells_an_argument_s_name_from_the_value_of_that_name(editor, company):
    text = "our_a: money = present_value(due = (premium), discount = discount) at 0 with (discount = 1)"
    editor.type(path := company / "named.law", text)
    assert "A parameter" in editor.at("hover", path, "(premium), dis")["contents"]["value"]
    for before in ("discount = dis", "with (dis"):
        assert "A parameter" not in editor.at("hover", path, before)["contents"]["value"]


def test_completion_offers_a_record_s_fields(editor, company):
    editor.type(path := company / "field.law", "our_a: rate by year = guarantee's ")
    details = {each["label"]: each["detail"] for each in editor.at("completion", path, "guarantee's ")}
    assert details["load"] == "rate by year" and "cash_value" not in details


def test_completion_in_a_file_that_has_never_parsed(editor, company):
    text = "own: rate = 1%\nfunction f(given_rate: rate): money = min(\nnext: \n# a remark"
    editor.type(path := company / "draft.law", text)
    details = {each["label"]: each.get("detail") for each in editor.at("completion", path, "min(")}
    assert details["minimum_cash_value"] == "money at anniversaries"
    assert (details["own"], details["given_rate"], details["otherwise"]) == ("rate", "rate", None)
    assert details["survival_discount"] == "(q: rate by year, i: rate): rate by year"
    types = {each["label"] for each in editor.at("completion", path, "next: ")}
    assert {"money", "mortality_table"} <= types and "own" not in types
    assert editor.at("completion", path, "# a rem") == []


def test_errors_come_and_go_across_files(editor, whole):
    model, state = whole / "model.law", whole / "states" / "zz.law"
    assert editor.checked(model, MODEL) == []
    (found,) = editor.checked(model, broken := MODEL.replace("= 5", "= * 5"))
    assert marked(broken, found) == "*"
    assert editor.checked(model, MODEL.replace("provision caps", "provision limits")) == []
    assert "has no `caps`" in editor.diagnostics[state.as_uri()][0]["message"]
    assert editor.checked(model, MODEL) == editor.diagnostics[state.as_uri()] == []


def test_a_fault_in_the_facts_of_an_example_has_its_line(editor, whole):
    text = 'example "e"\n  given """\n    plan: term\n    colour: red\n  """\n  expect cap = 6\n'
    found = editor.checked(whole / "examples.law", text)
    assert "colour: red" in [marked(text, each) for each in found]


def test_a_save_also_checks_the_examples_of_closed_files(editor, whole):
    model, closed = whole / "model.law", whole / "closed.law"
    closed.write_text('example "e" given absent expect cap = 6')
    editor.checked(model, MODEL)
    editor.tell("textDocument/didSave", textDocument={"uri": model.as_uri()})
    editor.published(model)
    assert "unknown case" in editor.diagnostics[closed.as_uri()][0]["message"]
    editor.checked(model, MODEL + "\n")
    assert editor.diagnostics[closed.as_uri()] != []
    closed.unlink()
    editor.checked(model, MODEL)
    assert editor.diagnostics[closed.as_uri()] == []


def test_definitions_replacements_and_parameters(editor, whole):
    model, state = whole / "model.law", whole / "states" / "zz.law"
    editor.type(model, MODEL)
    editor.type(state, STATE.replace("\n", "\r\n"))

    def places(path, before):
        found = editor.at("definition", path, before)
        return [(Path(each["uri"]).name, each["range"]["start"]["line"]) for each in found]

    assert places(model, "<= ca") == [("model.law", 7), ("zz.law", 9)]
    assert places(model, "2 * ca") == [("model.law", 8)]
    assert places(state, "cite ca") == [("model.law", 2)]
    assert places(state, "enact le") == [("model.law", 0)]
    assert editor.at("hover", model, "<= ca")["contents"]["value"] == (
        "```law\ncap: money\n```\n\nFor one flat.\n\n**Model 1 §2** (`caps`): A cap.\n\n- ZZ: Code §20\n\n"
        "Replaced by ZZ, **Code §21** (`own_cap`): Higher."
    )


def test_formatting(editor, whole):
    def edits(text):
        editor.type(path := whole / "new.law", text)
        options = {"tabSize": 4, "insertSpaces": True}
        return editor.ask("textDocument/formatting", textDocument={"uri": path.as_uri()}, options=options)

    (edit,) = edits("x:money=1\r\n#😀")
    assert edit["newText"] == "x: money = 1\r\n#😀\r\n"
    assert edit["range"]["end"] == {"line": 1, "character": 3}
    assert edits("x: money = 1\n") == [] and edits("x: =") is None


def test_the_folder_that_a_file_belongs_to(tmp_path):
    shipped = Stack(Folder(ROOT / "rules"))
    copy = shutil.copytree(ROOT / "rules", tmp_path / "copy")
    (own := tmp_path / "ours.law").write_text("")
    for workspaces in ([], [tmp_path], [copy / "naic"]):
        assert stack_of(copy / "naic" / "naic.law", shipped, workspaces) == Stack(Folder(copy))
    overlay = stack_of(own, shipped, [tmp_path])
    assert overlay.base == shipped.base and list(overlay.extra[0].law_files()) == [own]


def test_only_the_changed_file_is_parsed_again(whole, monkeypatch):
    open_files, parsed, parse = documents.Documents(), [], documents.parse
    open_files.read(Stack(Folder(whole)))
    monkeypatch.setattr(documents, "parse", lambda source: parsed.append(source.path) or parse(source))
    open_files.edit(whole / "model.law", MODEL + "\n")
    assert len(open_files.read(Stack(Folder(whole))).rulebook.files) == 2
    assert parsed == [str(whole / "model.law")]


def test_without_pygls_it_says_what_to_install(run, monkeypatch):
    monkeypatch.delitem(sys.modules, "lifelex.language_server.server", raising=False)
    monkeypatch.setitem(sys.modules, "lsprotocol", None)
    status, _, err = run("rules", "lsp")
    assert status == 2 and "pip install 'lifelex[lsp]'" in err
