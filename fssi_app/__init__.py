"""What people see: the dashboard, the figures and the course's checks."""
