"""What it takes to meet a goal."""
