"""Plain loops, which share no code with the engine."""
