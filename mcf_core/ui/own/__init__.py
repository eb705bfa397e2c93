"""The user's own list of networks. It lives in their browser; a session only mirrors its names."""
