"""Finds the files that come with Lifelex."""

from pathlib import Path


def shipped(name: str) -> Path:
    """`rules`, `products` or `editors`: inside an installed package, or at the top of a checkout."""
    package = Path(__file__).resolve().parent
    return package / "shipped" / name if (package / "shipped").is_dir() else package.parents[1] / name
