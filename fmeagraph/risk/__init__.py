"""Rating scales, risk ranking, actions, hazards and machinery."""
