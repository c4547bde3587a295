"""What every pass shares: types, arrays with gaps, the operators and builtins on them, and errors."""
