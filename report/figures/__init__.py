"""What figures are made of: charts, drawings of the section, and the layers that several kinds of result share."""
