"""Turns results into files: HTML with static charts, and a workbook."""
