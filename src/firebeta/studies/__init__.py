"""Reading and checking studies, and turning their cases into tables."""
