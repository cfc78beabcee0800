"""The API's routes for AGS files and spreadsheets."""
