"""System curves from an EPANET model, which EPANET's own toolkit solves."""
