"""What luck does to an outbreak: many runs among whole people, and what they add up to."""
