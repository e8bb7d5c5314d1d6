"""Files and tables in, results out."""
