"""`init`: a commented spec to start from, made from an example that the tests keep lawful."""

import re
from pathlib import Path

from ..files.output import write_new
from ..installation import shipped
from ..product.spec.json_schema import schema_text
from ..product.spec.model import Spec

KINDS = {
    "whole_life": "passing/whole-life",
    "limited_pay": "passing/twenty-pay-life",
    "single_premium": "passing/single-premium-life",
    "endowment": "passing/endowment",
    "term": "passing/level-term",
    "decreasing_term": "passing/decreasing-term",
    "survivorship": "passing/survivorship",
    "term_with_reserves": "reserves/term-to-95",
    "universal_life": "passing/universal-life",
    "annuity": "reserves/deferred-annuity",
}
_SCHEMA = "lifelex-spec.schema.json"
_COMMENTS = {
    "jurisdiction": "AK, AR, ID, ME, WY, NAIC for the model laws, or a list.",
    "issue_date": "The date picks the version of the law, the table and the highest interest rate.",
    "sex": "Sex, risk_class and issue_age each take one value or a list. Ages also take a range, as 0-85.",
    "face_amount": "The face amount and the policy fee are in currency.",
    "coverage_years": "Or coverage_to_age. Without either, cover runs to the end of the table.",
    "premium_years": "Or premium_to_age. Without either, premiums run for all of the coverage.",
    "premiums": "Guaranteed and annual: one number, a list, {1-10: 1.20, 11+: 3.50} or {file: NAME}.",
    "death_benefits": "1000 if left out.",
    "joint": "The second life. It pays on first_death or last_death.",
    "nonforfeiture": "The basis that the form states for its values.",
    "valuation": "The basis of the reserves. Without it, reserves are not checked.",
    "cash_values": "At the end of each year, or `none`. `lifelex fix` can calculate lawful ones.",
    "paid_up_amounts": "Reduced paid-up insurance on default at the end of each year.",
    "extended_term": "The period of extended term insurance on default at the end of each year.",
    "reserves_held": "The company's reserves at the end of each year.",
    "universal_life": "Charges are for a year, and a twelfth is taken each month.",
    "surrender_charges": "Taken from the account value on surrender, in each year.",
    "annuity": "What the contract guarantees.",
    "provisions": "What the form says. Lifelex takes your word: confirm each line against your own form.",
}


def start(kind: str, output: Path, model: type[Spec]) -> list[Path]:
    example = shipped("products") / f"{KINDS[kind]}.yaml"
    table, schema = example.with_suffix(".csv"), output.parent / _SCHEMA
    text = example.read_text(encoding="utf-8").replace(table.name, output.with_suffix(".csv").name)
    text = re.sub(
        r"(?m)^(\w+):",
        lambda key: f"# {_COMMENTS[key[1]]}\n{key[0]}" if key[1] in _COMMENTS else key[0],
        text,
    )
    opening = f"# yaml-language-server: $schema={_SCHEMA}\n#\n"
    opening += "# Amounts are per 1,000 of face. Replace the figures with your own.\n"
    files: dict[Path, str | bytes] = {output: opening + text}
    if table.exists():
        files[output.with_suffix(".csv")] = table.read_bytes()
    if not schema.exists():
        files[schema] = schema_text(model).encode()
    write_new(files)
    return list(files)
