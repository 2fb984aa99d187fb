"""A model's scenarios, compared."""
