"""The reduction and the moves for any gains and limits. Plain problems never compile them."""
