"""Deployment planning by land, sea and air."""
