"""SMT-LIB 2.6 (Barrett, Fontaine and Tinelli): scripts, and the responses to them."""
