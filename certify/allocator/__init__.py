"""The untrusted producer: the algorithms, the way back to real goods, and improvement."""
