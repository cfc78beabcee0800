"""The pages of a laboratory's day: receiving, scheduling, work lists and checking."""
