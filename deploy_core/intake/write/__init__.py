"""Scenarios and blank templates, as files that read back."""
