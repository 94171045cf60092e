"""TOML as people write it by hand: read with care, blamed by line, and written back."""
