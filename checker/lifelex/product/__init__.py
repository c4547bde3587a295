"""A spec, validated and laid out over its cells."""
