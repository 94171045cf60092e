"""Up to six scenarios side by side."""
