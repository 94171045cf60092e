"""Compare: up to six scenarios side by side, and those saved in the browser."""
