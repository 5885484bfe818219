"""Files that people open as they are: workbooks and calendars."""
