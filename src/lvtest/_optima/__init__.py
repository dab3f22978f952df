"""Judges results, measures stationarity, and verifies and proves the stored minima."""
