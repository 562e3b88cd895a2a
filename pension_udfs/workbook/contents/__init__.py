"""What a user has entered in a workbook, and the fund, choices and models that it describes."""
