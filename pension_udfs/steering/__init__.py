"""What a board steers with: indexation, expected returns, the recovery plan and the premium."""
