"""What the tests of one sample say together: its classification, and the checks across them."""
