"""The report: the pages of a plan, and those that its method adds."""
