"""The classes that users fill in: one for each table of the model file."""
