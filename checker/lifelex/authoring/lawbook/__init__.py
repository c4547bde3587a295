"""The law for people to read: one provision, the differences between two editions, or the whole manual."""
