"""What-ifs: scenarios that a user keeps under a name, to come back to them and to set them side by side."""
