"""The columns of an in-force file."""

REQUIRED = ("policy_id", "plan", "issue_date", "issue_age", "sex", "risk_class", "face_amount")
# These may be negative, and are read only for universal life.
BALANCES = ("account_value", "shadow_fund")
AMOUNTS = ("face_amount", "cash_value", "reserve_held", *BALANCES)
DATES = ("issue_date", "paid_to_date", "valuation_date")
COLUMNS = (*REQUIRED, *AMOUNTS[1:], "mode", "paid_to_date", "smoker", "valuation_date")
