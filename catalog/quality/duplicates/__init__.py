"""Warning of likely duplicates, and merging them."""
