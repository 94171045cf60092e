"""Briefing: the report and the workbook, and how to get their numbers without the dashboard."""
