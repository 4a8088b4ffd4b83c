"""Runs searches on a `modcsa serve`. The service describes its HTTP API at /openapi/v1.json."""
