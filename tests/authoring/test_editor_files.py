import json
import re

from lifelex_dsl.syntax.parser import keywords
from specs import ROOT


def test_the_highlighted_keywords_are_those_of_the_grammar():
    grammar = json.loads((ROOT / "editors/vscode/syntaxes/law.tmLanguage.json").read_text())
    lists = (re.fullmatch(r"\\b\(([a-z|]+)\)\\b", each.get("match", "")) for each in grammar["patterns"])
    assert sorted(word for each in lists if each for word in each[1].split("|")) == keywords()


def test_a_copy_holds_every_file_that_the_extension_names(run, tmp_path):
    assert run("copy", "editor", copy := tmp_path / "extension")[0] == 0
    manifest = json.loads((copy / "package.json").read_text())
    (language,), (grammar,) = manifest["contributes"]["languages"], manifest["contributes"]["grammars"]
    assert (copy / manifest["main"]).is_file()
    assert json.loads((copy / language["configuration"]).read_text())["comments"] == {"lineComment": "#"}
    assert json.loads((copy / grammar["path"]).read_text())["scopeName"] == grammar["scopeName"]
