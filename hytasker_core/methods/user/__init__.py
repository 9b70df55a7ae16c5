"""Methods that users write: what they are shown, the rules for their answers, and loading them from files."""
