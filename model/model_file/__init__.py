"""The TOML file of a model: reading it, writing it, its schema and its starters."""
