"""Product specs: their format, and how they become arrays over cells."""
