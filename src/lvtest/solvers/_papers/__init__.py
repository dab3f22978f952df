"""The methods of the papers, as published. Their iterations and counts are compared with the papers' tables."""
