"""The release, as an approval records it. A test holds it to pyproject.toml."""

VERSION = "0.1.0"
