"""xslope's input workbooks."""
