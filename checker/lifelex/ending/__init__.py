"""How the command's process ends. It needs only the standard library, as any other import may fail."""
