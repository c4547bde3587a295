"""Lays a spec's lives, benefits and premiums out over its cells. `product` puts the parts together."""
