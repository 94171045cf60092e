"""What Districts finds."""
