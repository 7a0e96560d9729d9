"""The routes that edit the trees."""
