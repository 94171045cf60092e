"""A function for each thing that a user asks for, with its defaults.

Pages, commands, jobs and the API only gather its arguments and show its result.
"""
