"""The usual spellings of headings, sexes, risk classes and modes of payment."""

import re
from collections.abc import Mapping
from functools import lru_cache

SEXES = ("male", "female")
RISK_CLASSES = (
    "composite",
    "nonsmoker",
    "smoker",
    "super_preferred_nonsmoker",
    "preferred_nonsmoker",
    "residual_nonsmoker",
    "preferred_smoker",
    "residual_smoker",
)
UNISEX = "unisex"
PAYMENTS_A_YEAR = {"annual": 1, "semiannual": 2, "quarterly": 4, "monthly": 12}

_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\bper[\s_]*\$?\s*([0-9]|thousand|mille|m\b|unit).*|[¹²³]")


def normal_word(text: str) -> str:
    """`Issue Age`, `issue-age` and `issue_age` are one word."""
    return re.sub(r"[\s_-]+", "_", text.strip().lower())


def squeezed(text: str) -> str:
    """Letters and digits alone, so that `IssueAge` and `Issue age:` agree too."""
    return re.sub(r"[\W_]+", "", text.lower())


@lru_cache(4096)
def heading_word(text: str) -> str:
    """Without a unit or a remark: `Cash value ($) per 1,000` is `cashvalue`."""
    return squeezed(_ASIDE.sub("", text[:200].lower().replace("_", " ")))


def _by_spelling(meanings: Mapping[str, str]) -> dict[str, str]:
    return {
        word: meaning for meaning, words in meanings.items() for word in (squeezed(meaning), *words.split())
    }


_SMOKING_HEADINGS = "smoker smoking smokerstatus smokingstatus tobacco tobaccouse tobaccostatus smokerclass"
# The first spelling that a header has is taken, so the more exact ones come first.
HEADINGS = {
    "sex": "gender sexcode insuredsex insuredgender mf",
    "risk_class": f"class rateclass underwritingclass uwclass premiumclass risk classcode "
    f"{_SMOKING_HEADINGS}",
    "smoker": _SMOKING_HEADINGS,
    "issue_age": "issage ageatissue entryage ageatentry issueages iage",
    "attained_age": "attage",
    "age": "ages",
    "year": "policyyear duration dur polyear polyr policyduration endofpolicyyear endofyear anniversary yr "
    "years policyyears durations contractyear",
    "band": "faceband faceamountband amountband sizeband rateband premiumband",
    "mode": "premiummode paymentmode billingmode paymode frequency premiumfrequency",
    "factor": "modalfactor modefactor value",
    "month": "date period yearmonth observationdate",
    "yield": "rate average averageyield value",
    "policy_id": "policynumber policyno policynum policynbr polno polnum polid policy contractnumber "
    "contractno contractid id",
    "plan": "plancode planid planname product productcode",
    "issue_date": "dateofissue issdate issuedt policydate issued",
    "face_amount": "face faceamt facevalue sumassured suminsured amountofinsurance",
    "cash_value": "cashsurrendervalue surrendervalue cashvalues guaranteedcashvalue csv cv",
    "reserve_held": "reservesheld heldreserve statutoryreserve statreserve reserve reserves",
    "account_value": "accountvalues fundvalue policyvalue accumulationvalue acctvalue av",
    "shadow_fund": "shadowaccount shadowfundvalue shadowaccountvalue nolapseaccount nolapsevalue",
    "paid_to_date": "paidto premiumpaidto premiumpaidtodate paidthrough ptd",
    "valuation_date": "valdate asofdate asof asat asatdate valuationdt valdt asofdt",
}

_SEXES = _by_spelling({"male": "m males man men", "female": "f females woman women", UNISEX: "u"})
_SMOKING = _by_spelling(
    {
        "nonsmoker": "n ns nt nsm nonsmokers nonsmoking nontobacco notobacco nonnicotine nontob",
        "smoker": "s sm t tb smk tob smokers smoking tobacco nicotine",
    }
)
_GRADES = _by_spelling(
    {
        "super_preferred": "superpref preferredplus preferredbest",
        "preferred": "pref p",
        "residual": "residualstandard",
    }
)
_CLASSES = (
    _by_spelling({"composite": "c comp aggregate agg unismoke unismoker combined"})
    | {grade + word: meaning for grade in ("", "standard", "std") for word, meaning in _SMOKING.items()}
    | {
        grade + word: f"{graded}_{meaning}"
        for grade, graded in _GRADES.items()
        for word, meaning in (_SMOKING | {"": "nonsmoker"}).items()
        if f"{graded}_{meaning}" in RISK_CLASSES and len(grade + word) > 2
    }
)
_ANSWERS = _by_spelling({"smoker": "y yes true", "nonsmoker": "no false"})
_MODES = _by_spelling(
    {"annual": "a annually yearly", "semiannual": "s sa semi semiannually", "quarterly": "q", "monthly": "m"}
)
_SPELLINGS = {"sex": _SEXES, "risk_class": _CLASSES, "mode": _MODES}
CHOICES = {"sex": SEXES, "risk_class": RISK_CLASSES, "mode": tuple(PAYMENTS_A_YEAR)}
_FILLER = re.compile("rates?|premiums?|values?|cash|class|table|qx?|per|1|1?000")


def meaning_of(field: str, text: str, heading: str = "") -> str | None:
    """The sex, risk class or mode that a label stands for."""
    word = squeezed(text.replace("+", "plus"))
    if field == "risk_class" and word in _ANSWERS and heading_word(heading) in _SMOKING_HEADINGS.split():
        return _ANSWERS[word]
    return _SPELLINGS[field].get(word)


def traits_in(text: str, labels: Mapping[str, str], whole: bool = False) -> dict[str, str]:
    """The sex, class and band that a title or a sheet's name gives. With `whole`, it may say nothing else."""
    text = text[:200].lower().replace("+", " plus ")
    found: dict[str, set[str]] = {}
    if band := re.search(r"(?<![a-z])band[\s_:#-]*(\$?[0-9][0-9,]*[km]?|[a-z]+)\b", text):
        found["band"], text = {band[1]}, text.replace(band[0], " ")
    words, is_whole, letters = re.findall(r"[^\W_]+", text), True, False
    while words:
        count, traits = next(
            (
                (n, each)
                for n in range(min(4, len(words)), 0, -1)
                if (each := _traits("".join(words[:n]), labels))
            ),
            (1, {}),
        )
        is_whole &= bool(traits) or bool(_FILLER.fullmatch(words[0]))
        letters |= bool(traits) and len("".join(words[:count])) == 1
        for field, meaning in traits.items():
            found.setdefault(field, set()).add(meaning)
        del words[:count]
    # A single letter among other words could be anything: `Schedule F`.
    if not is_whole and (whole or letters):
        return (
            {}
            if whole
            else traits_in(re.sub(r"(?<![^\W_])[^\W_](?![^\W_])", "0", text), labels) | _one(found, "band")
        )
    return {field: meaning for each in found for field, meaning in _one(found, each).items()}


def _one(found: dict[str, set[str]], field: str) -> dict[str, str]:
    return {field: next(iter(found[field]))} if len(found.get(field, ())) == 1 else {}


def _traits(word: str, labels: Mapping[str, str]) -> dict[str, str]:
    word = squeezed(labels.get(word, word))
    if word in _SEXES:
        return {"sex": _SEXES[word]}
    if word in _CLASSES:
        return {"risk_class": _CLASSES[word]}
    # MNS, MaleSmoker
    for sex in ("male", "female", "m", "f"):
        if word.startswith(sex) and (rest := word.removeprefix(sex)) in _CLASSES:
            return {"sex": _SEXES[sex], "risk_class": _CLASSES[rest]}
    return {}
