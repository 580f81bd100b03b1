"""Every model once, up to isomorphism: by the kernel's orderly generation, or by a SAT engine."""
