"""Speed, memory and plan quality, measured beside a peer in one run."""
