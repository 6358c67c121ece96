"""The widgets of the dashboard. They hold no mathematics."""
