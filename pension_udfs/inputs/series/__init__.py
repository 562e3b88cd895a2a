"""Zero curves and cash flows in their published layouts."""
