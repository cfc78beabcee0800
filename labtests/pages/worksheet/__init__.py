"""The worksheet: a method's declaration laid out as a bench sheet, and kept up to date as it is typed into."""
