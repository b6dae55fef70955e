"""Charts: what they show (`spec` and the `of_` modules, free of widgets), and the view that draws them."""
