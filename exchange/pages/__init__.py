"""The views, forms and routes of a project's Exchange tab."""
