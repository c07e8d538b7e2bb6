"""The chance that a requirement is met: by solving samples, or for many cases from a fit that says which to solve."""
