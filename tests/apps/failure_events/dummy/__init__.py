"""A made-up method, which test_new_method.py adds to a copy of the source."""
