"""In-force files: the audit, the projection, and the workers that share them out."""
