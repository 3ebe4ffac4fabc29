"""Reading a model file of any format that exactlp knows."""

FORMATS = ("mps", "lp", "json")
