"""R_c, or an outcome, over two parameters."""
