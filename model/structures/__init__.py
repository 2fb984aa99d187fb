"""What is built into the ground, as every solver takes it: where each piece lies, and what it can carry."""
