"""What stands on each sheet. Formulas refer to cells by name, and to their own table row as [column]."""
