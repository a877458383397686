"""The dashboard's web server, and who may reach it."""
