"""Districts: every region of one file."""
