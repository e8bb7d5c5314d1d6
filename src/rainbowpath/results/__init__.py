"""What users receive, with its tables, its sentences and its form in a notebook."""
