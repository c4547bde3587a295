"""The text between triple quotes is the host's. Its lines may only move sideways, all together."""


def indented(block: str, indent: int) -> str:
    """The block with its closing quotes at `indent` and its lines a step further in, if it has that form."""
    first, *lines = block[3:-3].split("\n")
    filled = [each for each in lines if each.strip()]
    if first.strip(" ") or not filled or lines[-1].strip(" ") or "\t" in block:
        return block
    margin = min(len(each) - len(each.lstrip(" ")) for each in filled)
    # Markers such as `---` mean something only at the very start of a line.
    if len(lines[-1]) > margin or any(each.lstrip().startswith(("---", "...", "%")) for each in filled):
        return block
    moved = [" " * (indent + 2) + each[margin:] if each[margin:] else "" for each in lines[:-1]]
    return "\n".join(['"""', *moved, " " * indent + '"""'])
