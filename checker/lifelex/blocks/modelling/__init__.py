"""Projects a block of policies over many scenarios, and values it as a whole."""
