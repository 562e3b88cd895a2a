"""Any .xlsx or .xlsm file, part by part: reading it, evaluating it, and changing only what must change."""
