"""The pages of ground calculations."""
