"""The pages of the register of equipment."""
