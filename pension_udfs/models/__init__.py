"""The four published models beside the standard one."""
