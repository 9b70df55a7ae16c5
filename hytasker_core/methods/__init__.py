"""The methods that can be compared: the built-in ones, and those that users write."""
