"""One analysis of one model, with its seepage solved first; and the method by which a factor of safety is found."""
