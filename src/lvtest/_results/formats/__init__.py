"""One small reader for each format. Each yields rows of cells, and knows nothing of what a column means."""
