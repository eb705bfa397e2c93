"""Maximum multi-commodity flow with proportional and flow-dependent capacity sharing."""
