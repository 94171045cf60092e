"""Update: newer reports for a fitted scenario."""
