"""The wording of findings that is too long for a chapter cell."""
