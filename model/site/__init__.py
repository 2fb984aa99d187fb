"""The ground at a point: weight, pore pressure, strength and load, as every solver reads them."""
