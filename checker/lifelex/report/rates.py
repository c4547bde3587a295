"""A year's highest interest rates, as text."""

from typing import Any

from ..files.document import Json

ANNUITY_KEYS = ("basis", "cash_settlement", "future_guarantee", "guarantee", "plan_type")


def rates_as_text(year: int, rows: list[Json]) -> str:
    def shown(rate: float | None) -> str:
        return "?" if rate is None else f"{rate:.2f}%"

    life = [row for row in rows if row["kind"] == "life"]
    lines = [f"Highest interest rates for {year}", "", "Life insurance"]
    lines.append(f"  {'guarantee, years':<18}{'valuation':>10}{'nonforfeiture':>15}  status")
    for row in life:
        caveat = {"estimated": ": not law", "unknown": f": {row['source']}"}.get(row["status"], "")
        rates = f"{shown(row['valuation']):>10}{shown(row['nonforfeiture']):>15}"
        lines.append(f"  {row['guarantee']:<18}{rates}  {row['status']}{caveat}")
    if len(rows) == len(life):
        return "\n".join(
            [*lines, "", f"Annuities: give the monthly yields that reach into {year} with --yields.", ""]
        )
    lines += ["", f"Immediate annuities: {shown(rows[len(life)]['valuation'])}", ""]
    lines.append("Other annuities and guaranteed interest contracts, by plan type")
    lines.append("  basis           cash option  future guarantee  guarantee, years       A      B      C")
    by_plan_type: dict[tuple[Any, ...], list[str]] = {}
    for row in rows[len(life) + 1 :]:
        by_plan_type.setdefault(tuple(row[key] for key in ANNUITY_KEYS[:-1]), []).append(
            shown(row["valuation"])
        )
    for (basis, cash, future, guarantee), found in by_plan_type.items():
        options = f"{'yes' if cash else 'no':<13}{'either' if not cash else 'yes' if future else 'no':<18}"
        lines.append(f"  {basis:<16}{options}{guarantee:<18}" + " ".join(f"{rate:>6}" for rate in found))
    return "\n".join(lines) + "\n"
