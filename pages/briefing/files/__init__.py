"""Turns blocks of the pages into files: HTML with static charts, and a workbook."""
