"""Tables: what steps of so many percent in a lever do, period by period."""
