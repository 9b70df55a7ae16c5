"""Methods that users write: what they are shown, the rules that their answers keep, and files of them."""
