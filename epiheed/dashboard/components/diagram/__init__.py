"""A model drawn and typeset from its declaration."""
