"""Names, sentences, typeset equations and tables for people."""
