"""One way in which a spec can contradict itself."""

from ....files.document import KeyPath

# The key at fault, whether this spec has the fault, and its cause.
Fault = tuple[KeyPath, object, str]
