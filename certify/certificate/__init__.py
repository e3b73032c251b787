"""Building and writing certificates. docs/certificate.md is the specification."""
