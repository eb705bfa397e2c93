"""Your networks: the list that the user's browser stores. A session holds only its metadata."""
