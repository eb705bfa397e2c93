"""Small tools that know nothing of flows: limits, paths, phrases and escaping."""
