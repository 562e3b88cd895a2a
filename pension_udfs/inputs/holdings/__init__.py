"""The table of holdings, as custodians export it."""
