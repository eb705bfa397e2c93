"""Who competes for an arc, and how its capacity is divided."""
