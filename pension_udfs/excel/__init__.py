"""Building, installing and checking the VBA that connects Excel to the functions."""
