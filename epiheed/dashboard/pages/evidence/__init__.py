"""Evidence: every result of the papers, computed again beside the printed one."""
