"""Lays a rule file out in the one standard way.

`words` reads the tokens and comments, `placement` says where a line must or may begin, `lines` indents
and aligns, `wrapping` breaks what is too long, and `formatter` checks that the result says the same.
"""
