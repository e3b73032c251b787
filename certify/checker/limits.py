"""How much a certificate or an input file may ask for. docs/spec/limits.md gives the reasons."""

AGENTS = 10_000
GOODS = 1_000_000
CELLS = 25_000_000
"""Agents times goods."""

COPIES = 1_000_000
"""Of one good, and goods in one load."""
PIECES = 10_000
"""Of one good that is cut."""
CLASHES = 1_000_000
AGENT_CLASHES = 100_000_000
"""Agents times clashes."""
QUOTA_CELLS = 25_000_000
"""Summed over the quotas: agents plus 1, times goods plus 1."""
SIZE = 10**18
"""Of a good in a quota, and the ends of a quota."""
ENTITLEMENT = 10**36

NAME_LENGTH = 1_000
VALUE_DIGITS = 1_000
"""In the numerator or denominator of a value, and in the common denominator of an agent's values."""
VALUE_BOUND = 10**VALUE_DIGITS
NUMBER_DIGITS = 4_000
"""In the numerator or denominator of any other number."""
TABLE_DIGITS = 500_000_000
"""Summed over the agents: goods times the digits of her largest value in her own units."""

NESTING = 100
FILE_BYTES = 1 << 30
"""After decompression."""
JSON_VALUES = 125_000_000
JSON_CONTAINERS = 25_000_000
"""Arrays, objects and keys."""

WORK = 1_000_000_000
"""Elementary steps that all the proofs in one certificate may ask of the checker."""
LEAST_WORK = 625_000_000
WORK_PER_VALUE = 5_000
"""By default a certificate gets the least, and this much for each value in its table, up to `WORK`."""
