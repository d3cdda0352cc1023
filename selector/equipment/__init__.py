"""Equipment: the motor, the coupling and the well assembly that go with each pump."""
