"""Plan a mobile crowd sensing campaign."""
