"""The rule language of Lifelex. Internal: programs should import `lifelex`.

Each folder is a pass, and imports only from those before it: `core`, `syntax`, `compile`, `runtime`, `trace`
and `tools`.
"""
