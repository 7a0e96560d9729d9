"""What a company asks of signing in, beyond a password: a provider, and a second factor."""
