"""Writes the filings that the benchmarks time."""

from pathlib import Path

import numpy as np

import lifelex

SPEC = """\
name: Whole life filing
plan: whole_life
jurisdiction: ME
issue_date: 2025-01-01
sex: [male, female]
risk_class: [composite, nonsmoker, smoker]
issue_age: 18-95
premiums: {{file: premiums.csv}}
nonforfeiture: {{table: 2017 CSO, interest: 4%}}
{values}
"""
TERM = """\
name: Term filing
plan: term
jurisdiction: AR
issue_date: 2025-01-01
sex: [male, female]
risk_class: [composite, nonsmoker, smoker]
issue_age: 18-95
premiums: {file: term-premiums.csv}
cash_values: {file: term-values.csv}
reserves_held: {file: term-reserves.csv}
elections: {formula_reserves: true, exemption_premiums: 50000000, group_exemption_premiums: 50000000}
nonforfeiture: {table: 2017 CSO, interest: 4%}
valuation:
  table: 2017 CSO
  select: select_and_ultimate
  interest: 3.5%
  segment_adjustment: unitary_reserve
  reserve_timing: mean
  deficiency: {x_factors: 80%, anticipated_deaths: {file: term-deaths.csv}}
"""
UNIVERSAL = """\
name: Universal life filing
plan: universal_life
jurisdiction: AR
issue_date: 2018-01-01
sex: [male, female]
risk_class: [composite, nonsmoker, smoker]
issue_age: 18-95
face_amount: 250000
premiums: {file: premiums.csv}
surrender_charges: {1-10: 10, 11+: 0}
reserves_held: 1000
elections: {formula_reserves: true, exemption_premiums: 50000000, group_exemption_premiums: 50000000}
nonforfeiture: {table: 2017 CSO, interest: 4%}
valuation: {table: 2017 CSO, interest: 3%}
universal_life:
  target_premium: 15
  guaranteed: {load: 8%, excess_load: 4%, per_policy: 120, table: 2017 CSO, interest: 2.5%}
  current: {table: 2017 CSO, multiple: 60%, interest: 4.25%}
  secondary_guarantees:
    - {kind: shadow_fund, load: 20%, table: 2017 CSO, select: select_and_ultimate, multiple: 70%,
       interest: 5%}
    - {kind: cumulative_premium, years: 20, premiums: {file: premiums.csv}, interest: 4%}
"""
KEYS = ["sex", "risk_class", "issue_age", "year"]


def write_filings(folder: Path) -> dict[str, Path]:
    """468 cells with every year's premium and cash value in CSV, in three shapes."""
    bare = folder / "bare.yaml"
    bare.write_text(SPEC.format(values="").replace("{file: premiums.csv}", "20"))
    frame = lifelex.values(
        bare, "adjusted_premium", "minimum_cash_value", "own_value", "future_adjusted_premiums"
    )
    frame.assign(value=(frame.adjusted_premium * 1.2).round(2))[[*KEYS, "value"]].to_csv(
        folder / "premiums.csv", index=False
    )
    # Factors of 90% for twenty years and 100% after: a usual design, which no single percentage fits.
    stepped = folder / "stepped-factors.yaml"
    stepped.write_text(bare.read_text().replace("4%}", "4%, factors: {1-20: 90%, 21+: 100%}}"))
    smooth = np.maximum(lifelex.values(stepped, "basic_cash_value").basic_cash_value, 0)
    shapes = {
        "minimum values": frame.minimum_cash_value,
        "stepped factors": smooth,
        "a jump in every cell": frame.minimum_cash_value + 12 * (frame.year == 10),
    }
    specs = {}
    for number, (name, values) in enumerate(shapes.items()):
        frame.assign(value=values.round(2))[[*KEYS, "value"]].to_csv(
            folder / f"values-{number}.csv", index=False
        )
        specs[name] = folder / f"filing-{number}.yaml"
        specs[name].write_text(SPEC.format(values=f"cash_values: {{file: values-{number}.csv}}"))
    return specs


def write_universal_filing(folder: Path) -> Path:
    """468 cells, monthly to age 121, with two guarantees. Most years are overfunded, so projected afresh."""
    spec = folder / "universal.yaml"
    spec.write_text(UNIVERSAL)
    return spec


def write_term_filing(folder: Path) -> Path:
    """468 cells of 20-year term, renewable to the table's end, with X factors and an unusual cash value."""

    def write(name: str, values: object) -> None:
        frame.assign(value=values)[[*KEYS, "value"]].to_csv(folder / f"term-{name}.csv", index=False)

    frame = lifelex.values(folder / "bare.yaml", "mortality")
    level = frame[frame.year <= 20].groupby(KEYS[:3]).mortality.transform("mean").reindex(frame.index)
    write("premiums", (600 * level).fillna(2000 * frame.mortality).round(2))
    write("values", (2000 * level * (frame.year == 20)).fillna(0).round(2))
    write("deaths", (50 * frame.mortality).round(4))
    write("reserves", 0)
    spec = folder / "term.yaml"
    spec.write_text(TERM)
    write("reserves", (lifelex.values(spec, "reserve_due").reserve_due + 0.005).round(2))
    return spec
