"""Scoring and checking balances against estimated times."""
