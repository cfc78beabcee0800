"""What loading a logger's or spreadsheet's file into a grid would do."""
