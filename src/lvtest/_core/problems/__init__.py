"""The problem classes, one module for each collection, and their data. `registry` lists the collections."""
