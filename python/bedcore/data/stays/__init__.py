"""Lists with a row for each stay, and the daily counts that follow from them."""
