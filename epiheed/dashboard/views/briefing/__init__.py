"""The briefing: a report and a workbook, made of the other views' results."""
