"""Many-sorted first-order logic: what problems say, and what makes them true."""
