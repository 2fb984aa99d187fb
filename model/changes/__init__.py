"""One model from another: a scenario, a new ground line, varied values, or the strengths of an earthquake."""
