"""Plots, in matplotlib alone: the dashboard, the lessons and the downloads share them."""
