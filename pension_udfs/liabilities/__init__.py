"""Curves, cash flows, mortality, and members to cash flows."""
