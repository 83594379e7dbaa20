"""From the rows that were read to the problem, and to the jobs that a plan's rows stand for."""
