"""The pages that oefst writes, and the server that offers them."""
