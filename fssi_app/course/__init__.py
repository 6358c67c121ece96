"""All that the lessons import, apart from `fssi_core`."""
