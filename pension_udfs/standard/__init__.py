"""The standard model: S1..S10, aggregation, equilibrium, minimum capital and status."""
