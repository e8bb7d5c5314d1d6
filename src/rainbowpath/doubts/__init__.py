"""Warnings that come from what a problem holds, in whatever language its headings are."""
