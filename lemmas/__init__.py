"""The paper as mathematics, in sympy and z3. Imports nothing of `certify`."""
