"""Every district of one file: its `reports`, the answer for each `alone`, and all of them `together`."""
